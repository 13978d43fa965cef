from hypothesis import HealthCheck, settings

from tests.support.site import ON_SERVERS

collect_ignore_glob = [] if ON_SERVERS else ["*_on_servers.py"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)  # fmt: skip
settings.load_profile("seeded")
