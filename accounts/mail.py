"""Sends the site's mail. A failure is logged and answered with False: no page may end on it."""

import logging

from django.core.mail import get_connection, send_mail

logger = logging.getLogger(__name__)

# smtplib's and ssl's errors are OSErrors. An address or a password that it cannot encode is not.
_FAILURES = (OSError, ValueError)


def _log(error: Exception) -> None:
    logger.warning("Mail cannot be sent: %s: %s", type(error).__name__, error)


def send(subject: str, body: str, to: str) -> bool:
    """Whether the mail server took the message."""
    try:
        send_mail(subject, body, None, [to])
    except _FAILURES as error:
        _log(error)
        return False
    return True


def server_answers() -> bool:
    """Whether the mail server is up, is who it says, and accepts our password."""
    connection = get_connection()
    try:
        try:
            connection.open()
        finally:
            connection.close()
    except _FAILURES as error:
        _log(error)
        return False
    return True
