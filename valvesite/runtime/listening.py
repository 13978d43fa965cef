"""The socket that `serve` listens on, over IPv4 or IPv6."""

import errno
import socket

from django.core.management import CommandError

from valvesite.config.environment import in_url

_BACKLOG = 512
_LOOPBACK_OF_ANY = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # noqa: S104 - only compared


def listen(host: str, port: int) -> socket.socket:
    """The host is a name or an address, with or without brackets. `::` takes IPv4 too."""
    host = host.strip("[]")
    try:
        family = _family(host)
        both = host == "::" and socket.has_dualstack_ipv6()
        return socket.create_server(
            (host, port), family=family, backlog=_BACKLOG, dualstack_ipv6=both
        )
    except (OSError, OverflowError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if isinstance(error, OverflowError) or code in (errno.EADDRINUSE, errno.EACCES):
            advice = "Choose another port with --port."
        else:
            advice = "Give --host an address of this machine, without a port."
        raise CommandError(f"Cannot listen on {in_url(host)}:{port}: {error}. {advice}") from error


def _family(host: str) -> socket.AddressFamily:
    """IPv4 for a name that has both."""
    flags = socket.AI_NUMERICHOST if ":" in host else socket.AI_PASSIVE  # no name has a colon
    found = socket.getaddrinfo(host or None, 0, type=socket.SOCK_STREAM, flags=flags)
    families = {family for family, *_rest in found}
    return socket.AF_INET if socket.AF_INET in families else socket.AF_INET6


def host_to_visit(host: str, listener: socket.socket) -> str:
    """What a browser on this machine reaches the listener by: a name, or a bare address."""
    bound: str = listener.getsockname()[0]
    if bound in _LOOPBACK_OF_ANY:
        return _LOOPBACK_OF_ANY[bound]
    return bound if ":" in host else host  # as a browser spells an IPv6 address
