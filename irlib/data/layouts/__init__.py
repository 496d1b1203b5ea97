"""The ways in which people lay lifetimes out, a file for each. To add one, list it here."""

from irlib.data.layouts import (
    ages,
    bounds,
    counts,
    curve,
    dates,
    degradation,
    failure_date,
    fuzzy,
    group_columns,
    histories,
    left_flag,
    life_table,
    lists,
    progressive,
    records,
    run_outs,
    seen_once,
    times,
    two_times,
    warranty,
    warranty_long,
)

LAYOUTS = {
    layout.name: layout
    for layout in (
        life_table.LAYOUT,
        warranty.LAYOUT,
        warranty_long.LAYOUT,
        counts.LAYOUT,
        seen_once.LAYOUT,
        group_columns.LAYOUT,
        two_times.LAYOUT,
        failure_date.LAYOUT,
        degradation.LAYOUT,
        left_flag.LAYOUT,
        progressive.LAYOUT,
        histories.START_STOP,
        histories.VISITS,
        histories.STINTS,
        histories.REPAIRS,
        run_outs.LAYOUT,
        ages.LATE_ENTRY,
        ages.ON_STUDY,
        ages.FOLLOW_UP,
        curve.LAYOUT,
        times.LAYOUT,
        bounds.LAYOUT,
        dates.LAYOUT,
        lists.LAYOUT,
        fuzzy.LAYOUT,
        records.LAYOUT,
    )
}
"""Each layout by name. Of two that fit equally well, the earlier explains more columns."""
