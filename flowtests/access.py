"""Fetches a flow test for the user who asks, if `accounts.permissions` lets them."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from accounts.permissions import Right, by_method, rights_in_team
from catalog.models import FlowTest


def flow_test_for(request: HttpRequest, pk: int, needed: Right | None = None) -> FlowTest:
    test = get_object_or_404(FlowTest.objects.defer("content"), pk=pk)
    needed = needed or by_method(request, Right.SEE_TEAM, Right.KEEP_LIBRARY)
    rights_in_team(asker(request), test.team_id).demand(needed)
    return test
