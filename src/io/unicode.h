/* UTF-8, one character at a time. */
#ifndef PFLOW_IO_UNICODE_H
#define PFLOW_IO_UNICODE_H

#include <stddef.h>
#include <stdint.h>

enum { UTF8_LONGEST = 4 };

/* The bytes of the character at `at`, which is before `end`; 0 if they are not UTF-8. */
size_t pf_utf8_length(const char *at, const char *end);

/* Writes a character and returns its bytes. What is no character becomes one invalid byte. */
size_t pf_utf8_encode(uint32_t code, char *out);

#endif
