/* Opening and closing a job. */
#include "cli/job.h"

#include "base/error.h"
#include "cli/terminal.h"

#include <stdio.h>
#include <unistd.h>

const Option pf_job_options[] = {
    THREADS_OPTION(offsetof(JobSettings, threads)),
    {.name = "json",
     .field = offsetof(JobSettings, json),
     .help = "print one JSON object instead of lines"},
    {.name = "quiet",
     .letter = 'q',
     .field = offsetof(JobSettings, quiet),
     .help = "leave out the comment lines"},
    OUTPUT_OPTION(offsetof(JobSettings, output)),
    {0},
};

const char *pf_side_choice(size_t side) {
    return side == PFLOW_SMALLEST ? "smallest" : side == PFLOW_LARGEST ? "largest" : NULL;
}

void pf_list_algorithms(const char *(*name)(size_t index), const char *(*summary)(size_t index)) {
    for (size_t i = 0; name(i); i++)
        printf("%-20s %s\n", name(i), summary(i));
}

static pflow_status check_paths(const char *const *paths, const char *output, pflow_error *error) {
    if (paths[0] && paths[1] && strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)
        return pf_fail(error, PFLOW_INVALID, "only one of the two files can be standard input");
    pflow_status status = PFLOW_OK;
    for (; status == PFLOW_OK && *paths; paths++)
        status = pf_spare_input(output, *paths, error);
    return status;
}

static pflow_status open_inputs(Job *job, const char *const *paths, pflow_error *error) {
    for (; *paths && job->input_count < MAX_JOB_INPUTS; paths++, job->input_count++) {
        JobInput *input = &job->inputs[job->input_count];
        input->name = pf_input_name(*paths);
        pflow_status status = pf_open_input(*paths, &input->descriptor, error);
        if (status != PFLOW_OK)
            return status;
    }
    return PFLOW_OK;
}

static pflow_status make_options(Job *job, pflow_error *error) {
    int threads = (int)job->settings->threads;
    pflow_status status =
        pf_make_read_options(&job->settings->input, threads, &job->read_options, error);
    if (status == PFLOW_OK)
        status = pflow_options_create(&job->options, error);
    pflow_options_set_progress(job->options, pf_show_progress, NULL);
    return status == PFLOW_OK ? pflow_options_set_threads(job->options, threads, error) : status;
}

static pflow_status close_job(Job *job, pflow_status status, pflow_error *error) {
    pflow_status written = pf_sink_close(&job->sink, status == PFLOW_OK ? error : NULL);
    pflow_options_destroy(job->options);
    pflow_read_options_destroy(job->read_options);
    for (size_t i = 0; i < job->input_count; i++)
        close(job->inputs[i].descriptor);
    return pf_output_close(&job->output, status == PFLOW_OK ? written : status, error);
}

pflow_status pf_run_job(const JobSettings *settings, const char *const *paths, JobWork work,
                        void *context, pflow_error *error) {
    Job job = {.settings = settings};
    pflow_status status = check_paths(paths, settings->output, error);
    if (status == PFLOW_OK)
        status = pf_output_open(&job.output, settings->output, NULL, error);
    if (status != PFLOW_OK)
        return status;
    pf_watch_start(&job.watch, NULL, NULL);
    pf_watch_enter(&job.watch, PFLOW_PHASE_READ);
    pf_sink_open(&job.sink, job.output.descriptor, job.output.name, &job.watch);
    status = open_inputs(&job, paths, error);
    if (status == PFLOW_OK)
        status = make_options(&job, error);
    if (status == PFLOW_OK)
        status = work(&job, context, error);
    return close_job(&job, status, error);
}

pflow_status pf_run_image_job(const JobSettings *settings, JobWork work, void *context,
                              pflow_error *error) {
    JobSettings reporting = *settings;
    reporting.output = NULL;
    return pf_run_job(&reporting, (const char *[]){NULL}, work, context, error);
}

pflow_status pf_job_read_network(Job *job, pflow_input **input, pflow_error *error) {
    const JobInput *file = &job->inputs[0];
    pflow_status status =
        pflow_read_descriptor(file->descriptor, file->name, job->read_options, input, error);
    if (status == PFLOW_OK)
        pf_tell_warnings(*input);
    return status;
}

bool pf_job_begin_verifying(Job *job) {
    if (job->settings->verify)
        pf_watch_enter(&job->watch, PFLOW_PHASE_VERIFY);
    return job->settings->verify;
}

void pf_job_begin_writing(Job *job) {
    pf_watch_enter(&job->watch, PFLOW_PHASE_WRITE);
    job->watch.callback = job->output.progress;
    pf_clear_progress();
}
