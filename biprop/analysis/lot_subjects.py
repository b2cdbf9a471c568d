"""What a lot is about."""

from biprop.model.election import ListName
from biprop.model.lots import Tie


def list_of(tie: Tie) -> ListName:
    """Of a tie between candidates."""
    return tie.list_name
