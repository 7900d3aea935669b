/* The command line itself: help, the forms that options take, and what mistakes are told. */
#include "support/shell.h"

static void help_lists_options_commands_and_statuses(void **state) {
    (void)state;
    expect_output("pflow --help", "Usage: pflow \\[solve] *--threads N*--source NODE*"
                                  "\n  verify *\n  convert *130*interrupted\n");
    expect_output("pflow convert -h", "Usage: pflow convert *IN OUT\n*--to FORMAT*");
    expect_output("cmp <(pflow help verify) <(pflow verify --help)", "");
    expect_output("pflow --version", "pflow " PFLOW_VERSION "\n*");
    expect_output("pflow --list-algorithms", "pseudoflow *\nreference *");
}

/* The commands, as the main help lists them. */
#define COMMANDS "$(pflow --help | sed -n '/^Commands/,/^$/s/^  \\([a-z-]\\+\\) .*/\\1/p')"

static void help_fits_a_terminal(void **state) {
    (void)state;
    expect_output("for c in " COMMANDS "; do pflow $c --help; done | sed -n '/.\\{81\\}/p'", "");
}

static void manuals_name_every_option(void **state) {
    (void)state;
    expect_output("pflow help --man | tr -d '\\\\' > manual; cat \"$CHECKOUT\"/docs/*.md > docs;"
                  "for c in " COMMANDS "; do pflow $c --help; done |"
                  "grep -oP '^ +(-., )?\\K--[a-z-]+' | sort -u | while read -r option; do"
                  "  for text in manual docs; do"
                  "    grep -qe $option $text || echo $option is not in the $text;"
                  "  done;"
                  "done",
                  "");
}

static void options_go_anywhere_in_any_form(void **state) {
    (void)state;
    expect_output("pflow small.max -t 3", "*threads=3\n*");
    expect_output("pflow -t3 solve small.max", "*threads=3\n*");
    expect_output("pflow solve --threads=3 small.max", "*threads=3\n*");
    expect_output("pflow --threads 5 -t 3 small.max", "*threads=3\n*");
    expect_output("pflow --cut largest -q small.max", "s 13\nn 1\nn 3\nn 4\n");
    expect_output("mv small.max ./--cut; pflow -q -- --cut", "s 13\n");
}

static void a_command_name_can_be_a_file_name(void **state) {
    (void)state;
    expect_output("pflow -q -o verify small.max; cat verify", "s 13\n");
    expect_output("cp small.max convert; pflow solve -q convert", "s 13\n");
}

static void slips_get_a_suggestion(void **state) {
    (void)state;
    expect_failure("pflow --thraeds=2 small.max", 2,
                   "pflow: unknown option --thraeds; did you mean --threads?\n"
                   "Try 'pflow --help'.\n");
    expect_failure("pflow --algo reference small.max", 2, "*did you mean --algorithm?*");
    expect_failure("pflow -flow small.max", 2, "*did you mean --flow?*");
    expect_failure("pflow -output x small.max", 2, "*did you mean --output?*");
    expect_failure("pflow --xyzzy small.max", 2, "pflow: unknown option --xyzzy\nTry*");
    expect_failure("pflow verfiy small.max x", 2, "*command 'verfiy'; did you mean 'verify'?*");
    expect_failure("pflow verify --json small.max x", 2, "*--json\nTry 'pflow verify --help'.\n");
}

static void bad_values_are_refused(void **state) {
    (void)state;
    expect_failure("pflow -t 0 small.max", 2, "*--threads takes * 1 to 4096, not '0'*");
    expect_failure("pflow -t 4097 small.max", 2, "*not '4097'*");
    expect_failure("pflow -t 2x small.max", 2, "*not '2x'*");
    expect_failure("pflow -t 99999999999999999999 small.max", 2, "*--threads takes*");
    expect_failure("pflow small.max -t", 2, "*--threads needs a value*");
    expect_failure("pflow -o --flow small.max", 2, "*--output needs a value*");
    expect_failure("pflow --flow=no small.max", 2, "*--flow takes no value*");
    expect_failure("pflow --cut=big small.max", 2, "*--cut takes smallest or largest, not 'big'*");
    expect_failure("pflow --algorithm best small.max", 2, "*takes pseudoflow*not 'best'*");
}

static void operands_are_counted(void **state) {
    (void)state;
    expect_failure("pflow", 2, "*solve takes FILE*");
    expect_failure("pflow verify small.max", 2, "*verify takes FILE SOLUTION*");
    expect_failure("pflow small.max {1..20}", 2, "*unexpected argument '1'*");
    expect_failure("pflow absent.max", 2, "pflow: cannot open absent.max: No such file*");
    expect_failure("pflow .", 2, "pflow: . is a directory\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(help_lists_options_commands_and_statuses),
        shell_test(help_fits_a_terminal),
        shell_test(manuals_name_every_option),
        shell_test(options_go_anywhere_in_any_form),
        shell_test(a_command_name_can_be_a_file_name),
        shell_test(slips_get_a_suggestion),
        shell_test(bad_values_are_refused),
        shell_test(operands_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
