"""What a format is recognised by, without decoding the file."""


def ascii_start(data: bytes, size: int = 100_000) -> bytes:
    """The first bytes. Without its zeros, UTF-16 looks like ASCII."""
    return data[:size].replace(b"\0", b"")


def opening(data: bytes, size: int = 100_000) -> bytes:
    """As `ascii_start`, after any byte-order mark and spaces."""
    return ascii_start(data, size).lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
