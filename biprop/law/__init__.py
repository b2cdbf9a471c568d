"""Rules, quorum, winner seat, lots and candidates: from an Election to an Allocation."""
