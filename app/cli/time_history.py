"""`pierwise check`, `pierwise time-history` and `pierwise spectra`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from app.cli import flags
from app.cli.common import (
    ExitCode,
    complain,
    print_json,
    print_table,
    print_warnings,
    probability,
    read_file,
    read_json,
    reporting_errors,
    say,
    validated,
    write_file,
)
from app.cli.pier_files import case_of
from app.cli.reports import report_options, require_printer, write_report
from app.core.checked_case import case_in, with_low_strengths
from app.files.columns import AccelerationUnit
from app.files.motions import read_motion_files
from app.present.language import Reader, reader_of
from app.services import late
from reliability.errors import InputError
from reliability.notices import english_term
from structures.dynamics.check_schema import TimeHistoryCheck, TimeHistoryCheckRequest
from structures.dynamics.motion import GroundMotion
from structures.dynamics.schema import Scaling, SpectraRequest, TimeHistory, TimeHistoryRequest
from structures.quantities import DIRECTIONS

Records = Annotated[
    list[Path], typer.Argument(help="PEER, K-NET, KiK-net, JMA, ESM, CSMIP, COSMOS, SMC or plain columns.")
]
StepOption = Annotated[float | None, typer.Option(help="The time step, for files with no column of times.")]
DampingOption = Annotated[float | None, typer.Option(help="Default: 0.05.")]


def _given(**options: object) -> dict[str, object]:
    return {name: value for name, value in options.items() if value is not None}


def _read(
    paths: list[Path], unit: AccelerationUnit | None, time_step_s: float | None, encoding: str | None
) -> tuple[GroundMotion, ...]:
    return read_motion_files([(path.name, read_file(path)) for path in paths], unit, time_step_s, encoding)


def check(
    case: Annotated[
        Path,
        typer.Argument(help="JSON of a case, an assessment or an optimization, or - for standard input."),
    ],
    records: Annotated[
        list[Path] | None, typer.Argument(help="Record files. Default: synthetic records.")
    ] = None,
    runs: Annotated[int | None, typer.Option(help="In each direction. Default: 8192.")] = None,
    seed: Annotated[int | None, typer.Option(help="Default: 0.")] = None,
    damping_ratio: DampingOption = None,
    unit: flags.AccelerationUnit = None,
    time_step_s: StepOption = None,
    encoding: flags.Encoding = None,
    as_json: flags.Json = False,
) -> None:
    """Check a pier's Pf by thousands of time histories with sampled properties."""
    with reporting_errors(as_json):
        motions = _read(records, unit, time_step_s, encoding) if records else None
        options = _given(motions=motions, runs=runs, seed=seed, damping_ratio=damping_ratio)
        given = read_json(case, encoding)
        request = validated(TimeHistoryCheckRequest, case_in(given) | options, as_json)
        result = with_low_strengths(late.check_by_time_history(request), given)
    if as_json:
        print_json(result)
    else:
        _print_check(result)


def _print_check(result: TimeHistoryCheck) -> None:
    say(
        f"Pf by time histories: {probability(result.pf)} (standard error {result.standard_error:.2g})",
        bold=True,
    )
    say(f"Pf by the closed form, under {result.model}: {probability(result.closed_form_pf)}", bold=True)
    rows = [
        (
            english_term(state.name) + ("" if state.counted else " (not counted)"),
            state.direction,
            probability(state.pf),
            f"{state.standard_error:.2g}",
            probability(state.closed_form_pf),
        )
        for state in result.limit_states
    ]
    print_table(["Limit state", "Direction", "Time histories", "Error", "Closed form"], rows, text_columns=2)
    say()
    for name, side in result.directions:
        peak = "none stands" if side.mean_peak_mm is None else f"{side.mean_peak_mm:.0f} mm"
        say(
            f"{name.capitalize()} the bridge: T = {side.period_s:.2f} s, mean peak {peak} "
            f"(closed form {side.closed_form_peak_mm:.0f} mm), {side.toppled_share:.1%} toppled by P-delta"
        )
    say(f"{result.runs} runs in each direction.")
    for assumption in result.assumptions:
        say(assumption)
    print_warnings(result.warnings)


@flags.with_groups
def time_history(
    case: flags.CaseFile,
    records: Records,
    signing: flags.Signing,
    unit: flags.AccelerationUnit = None,
    time_step_s: StepOption = None,
    scaling: Annotated[
        Scaling | None,
        typer.Option(help="How records meet the design spectrum. Default: at_period; calibrated: matched."),
    ] = None,
    hysteresis: Annotated[Literal["bilinear", "takeda"] | None, typer.Option(help="Default: takeda.")] = None,
    hardening_ratio: Annotated[float | None, typer.Option(help="Default: 0; calibrated: 0.02.")] = None,
    damping_ratio: DampingOption = None,
    p_delta: Annotated[
        bool | None, typer.Option(help="Include the P-delta moment. Default: only under calibrated.")
    ] = None,
    save: Annotated[
        Path | None, typer.Option(help="Write the case, corrected by these records, to this file.")
    ] = None,
    plots: Annotated[Path | None, typer.Option(help="Write SVG charts into this folder.")] = None,
    report: flags.Report = None,
    language: flags.InLanguage = "en",
    units: flags.InUnits = None,
    encoding: flags.Encoding = None,
    as_json: flags.Json = False,
) -> None:
    """Run recorded earthquakes through a pier, and estimate a5 and the response CoV."""
    with reporting_errors(as_json):
        options = _given(
            motions=_read(records, unit, time_step_s, encoding),
            scaling=scaling,
            hysteresis=hysteresis,
            hardening_ratio=hardening_ratio,
            damping_ratio=damping_ratio,
            p_delta=p_delta,
        )
        request = validated(TimeHistoryRequest, case_of(read_json(case, encoding)) | options, as_json)
        require_printer(report)
        result = late.analyse_time_history(request)
        if plots:
            _write_charts(result, plots, reader_of(request, language, units))
        if report:
            write_report(
                report, late.time_history_report(request, result, report_options(language, units, signing))
            )
        if save and result.calibration:
            write_file(save, result.calibration.case.model_dump_json(indent=2))
    if as_json:
        print_json(result)
    else:
        _print_history(result)
    if save and not result.calibration:
        complain(f"Error: {save} was not written, since these records give no a5.")
        raise typer.Exit(ExitCode.FAILED)


def _write_charts(result: TimeHistory, folder: Path, reader: Reader) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError("--plots", f"cannot make the folder {folder}: {error.strerror}") from None
    for name, chart in late.HISTORY_CHARTS.items():
        for direction in DIRECTIONS:
            write_file(folder / f"{name}-{direction}.svg", chart(result, direction, reader))


def _print_history(result: TimeHistory) -> None:
    def figure(value: float | None) -> str:
        return "collapse" if value is None else f"{value:.1f}"

    for name, side in result.directions:
        say(
            f"{name.capitalize()} the bridge: T = {side.period_s:.2f} s, "
            f"du = {side.ultimate_displacement_mm:.0f} mm, "
            f"the model's estimate {side.response_displacement_mm:.0f} mm",
            bold=True,
        )
        rows = [
            (
                record.name,
                f"{record.scale:.3g}",
                *map(
                    figure, (record.peak_displacement_mm, record.ductility, record.residual_displacement_mm)
                ),
                "yes" if record.within_limits else "NO",
            )
            for record in side.records
        ]
        print_table(["Record", "Scale", "Peak (mm)", "Ductility", "Residual (mm)", "Within limits"], rows)
        say()
    if found := result.calibration:
        estimates = zip(
            result.directions,
            found.a5.both(),
            found.a5_standard_error.both(),
            found.response_cov.both(),
            strict=True,
        )
        for (name, _), a5, error, cov in estimates:
            say(f"a5 {name}: {a5:.2f} (standard error {error:.2f}), response CoV {cov:.2f}", bold=True)
        if found.case.model == "akiyama":
            cr = found.case.variables.cr
            say(f"Residual ratio CR: {cr.mean_factor:.2f}, CoV {cr.cov:.2f}", bold=True)
    for assumption in result.assumptions:
        say(assumption)
    print_warnings(result.warnings)


def spectra(
    records: Records,
    unit: flags.AccelerationUnit = None,
    time_step_s: StepOption = None,
    period_s: Annotated[
        list[float] | None, typer.Option(help="Repeat for each. Default: 0.05 to 5 s.")
    ] = None,
    damping_ratio: DampingOption = None,
    plot: flags.Plot = None,
    encoding: flags.Encoding = None,
    as_json: flags.Json = False,
) -> None:
    """The peak acceleration and elastic response spectrum of each record."""
    with reporting_errors(as_json):
        motions = _read(records, unit, time_step_s, encoding)
        request = _given(motions=motions, periods_s=period_s or None, damping_ratio=damping_ratio)
        result = late.response_spectra(validated(SpectraRequest, request, as_json))
        if plot:
            write_file(plot, late.response_spectra_chart(result))
    if as_json:
        print_json(result)
        return
    say(f"Spectral acceleration in g, at {result.damping_ratio:.1%} damping")
    rows = [("ground", *(f"{record.peak_acceleration_g:.4g}" for record in result.records))]
    for index, period in enumerate(result.periods_s):
        rows.append((f"{period:g}", *(f"{record.sa_g[index]:.4g}" for record in result.records)))
    print_table(["Period (s)", *(record.name for record in result.records)], rows)
