"""The previous election, as comparing and simulating both take it."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.analysis.compare.names import matched
from biprop.frozen import frozen
from biprop.law.allocation import Allocation
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping
from biprop.model.rules import Rules, rules_title
from biprop.readers.files import Input
from biprop.readers.inputs import ReadOptions
from biprop.tasks.allocate import NO_RULES, AllocateRequest, allocate
from biprop.tasks.load import LoadRequest


@frozen
class Previous:
    dossier: Dossier
    renames: Sequence[tuple[str, str]] = ()  # its names, and today's

    def beside(self, current: Dossier, draw: str | None) -> tuple[Allocation, Regrouping]:
        """Its outcome, under the current rules if it names none, and how its names become the current."""
        dossier = replace(self.dossier, rules=self.dossier.rules or current.rules)
        names = matched(dossier.election, current.election, self.renames)
        return allocate(AllocateRequest(dossier, draw)), names


def previous_request(source: Input, options: ReadOptions) -> LoadRequest:
    """Of today's reading options, only those on how text is written apply to the previous election too."""
    return LoadRequest([source], ReadOptions(decimal_mark=options.decimal_mark, encoding=options.encoding))


def with_settled_rules(current: Dossier, previous: Previous | None) -> Dossier:
    """Under its own rules, or else the previous election's. A remark says what nobody chose, or differs."""
    own, earlier = current.rules, previous.dossier.rules if previous else None
    if own is not None:
        if earlier is None or rule_keys(own) | {"base": ""} == rule_keys(earlier) | {"base": ""}:
            return current
        message = Message("compare.other_rules", own=rules_title(own), previous=rules_title(earlier))
        return current.remarked([Notice(message, prominent=True)])
    if earlier is None or earlier == Rules():
        notice = replace(NO_RULES, message=Message("compare.no_rules"), prominent=True)
    else:
        notice = Notice(Message("compare.previous_rules", rules=rules_title(earlier)), prominent=True)
    return replace(current, rules=earlier).remarked([notice])
