"""The commands, in this process."""

from io import StringIO

from django.core.management import CommandError, call_command


def run(*arguments):
    output, errors = StringIO(), StringIO()
    try:
        call_command(*map(str, arguments), stdout=output, stderr=errors)
    except CommandError as error:
        return error.returncode, output.getvalue(), errors.getvalue() + str(error)
    return 0, output.getvalue(), errors.getvalue()
