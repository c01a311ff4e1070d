"""Where the work stands, as the header and the list of steps show it."""

from core.model.event import EventStatus
from core.model.finding import CheckName, Status
from core.report.names import EVENT_STATUSES, STATUSES
from core.report.restatement import headline
from core.report.totals import verdict
from core.text.message import Joined, Text, msg
from core.write.export import Exported
from gui.commands import Commands
from gui.desk import Desk
from gui.steps import MAIN_PATH, Step
from gui.translation import say, tr
from gui.widgets.parts import button
from gui.workspace import Workspace


def show_standing(workspace: Workspace, commands: Commands) -> None:
    keeper, why = commands.keeper, commands.desk.read_only
    workspace.headline.setText(say(_headline(commands.desk)))
    workspace.saved.setText(
        say(msg("Saving…") if keeper.worker.busy else msg("Saved") if keeper.is_current else "")
    )
    workspace.locked.hide()
    if why and keeper.case:
        is_held = keeper.case.is_open_elsewhere
        offers = [button(tr("Take over…"), commands.take_case_over)] if is_held else []
        workspace.locked.tell(Status.WARN, why, *offers)
    statuses = _statuses(commands)
    for step in MAIN_PATH:
        status = statuses.get(step)
        workspace.steps.mark(step, status, say(STATUSES[status]) if status else "")


def _headline(desk: Desk) -> Text:
    plan, event = desk.appraisal.plan, desk.appraisal.event
    parts: list[object] = [headline(plan)] if plan else []
    if plan and plan.event.status is EventStatus.PRELIMINARY:
        parts.append(EVENT_STATUSES[plan.event.status])
    if event and desk.is_withdrawn:
        parts += [event.issuer, EVENT_STATUSES[event.status]]
    if desk.inputs.is_example:
        parts.append(msg("Example"))
    return Joined(tuple(parts), " · ")


def _statuses(commands: Commands) -> dict[Step, Status]:
    desk, statuses = commands.desk, {}
    if loaded := desk.inputs.loaded:
        statuses[Step.POSITIONS] = Status.FAIL if loaded.book.rejected else Status.PASS
    if not desk.problems and not desk.proposal:
        statuses[Step.EVENT] = Status.PASS
    if desk.overview:
        statuses[Step.PREVIEW] = verdict(desk.overview.review)[0]
        failed = desk.overview.review.checks_with(Status.FAIL)
        if {CheckName.PUBLISHED_STRIKES, CheckName.PUBLISHED_TERMS} & set(failed):
            statuses[Step.EVENT] = Status.FAIL
        outcome = commands.exporter.outcome
        if isinstance(outcome, Exported) and outcome.notices:
            statuses[Step.EXPORT] = Status.PASS
    return statuses
