/* What the graphs must bring about, for the checks to mean anything.
 *
 * Spin's report of unreached code does not look inside a step. So a step names its event, and each
 * has an assignment of its own here. scripts/model-check fails if one is unreached. */

mtype = {
    a_child_is_relabeled, a_held_target_has_risen, two_mergers_share_a_normalization,
    a_branch_is_busy, a_confirmation_fails, a_held_path_is_cut, a_queued_root_gains_delayed_excess,
    a_sweep_passes_an_arc, a_sweep_splits_a_branch, a_root_is_busy, a_path_is_inverted,
    a_merger_splits_twice, a_merger_splits, a_merger_is_delayed, a_root_has_risen
};

hidden byte event;

inline witness_event() {
    if
    :: event == a_child_is_relabeled -> event = 0
    :: event == a_held_target_has_risen -> event = 0
    :: event == two_mergers_share_a_normalization -> event = 0
    :: event == a_branch_is_busy -> event = 0
    :: event == a_confirmation_fails -> event = 0
    :: event == a_held_path_is_cut -> event = 0
    :: event == a_queued_root_gains_delayed_excess -> event = 0
    :: event == a_sweep_passes_an_arc -> event = 0
    :: event == a_sweep_splits_a_branch -> event = 0
    :: event == a_root_is_busy -> event = 0
    :: event == a_path_is_inverted -> event = 0
    :: event == a_merger_splits_twice -> event = 0
    :: event == a_merger_splits -> event = 0
    :: event == a_merger_is_delayed -> event = 0
    :: event == a_root_has_risen -> event = 0
    :: else
    fi
}
