"""What a format is recognised by, without decoding the file."""


def ascii_start(data: bytes, size: int = 100_000) -> bytes:
    """The first bytes. Without its zeros, UTF-16 looks like ASCII."""
    return data[:size].replace(b"\0", b"")
