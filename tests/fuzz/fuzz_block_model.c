/* The reader of block models. A file without a comma is given the size 3x2x2. */
#include "fuzz/mining_properties.h"

static Bytes outcome_of(Span content, const pflow_read_options *options) {
    pflow_block_model *model = NULL;
    bool ready = pflow_block_model_create(&model, NULL) == PFLOW_OK;
    if (!span_has(content, ','))
        ready = ready && pflow_block_model_set_size(model, 3, 2, 2, NULL) == PFLOW_OK;
    if (span_has(content, '#'))
        ready = ready && pflow_block_model_set_block_size(model, 10, 10, 5, NULL) == PFLOW_OK;
    require(ready, "no model", "", "");
    Bytes outcome = outcome_of_block_model(model, content, NULL, options);
    pflow_block_model_destroy(model);
    return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_outcomes(outcome_of, span_of_data(data, size));
    return 0;
}
