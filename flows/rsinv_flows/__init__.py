"""The sequences and the command line. The three flows in `rsinv_flows.flows` are public."""

import os

# Prefect reads these when it is imported. A user's own choice stands.
os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
os.environ.setdefault("PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY", "false")
os.environ.setdefault("DO_NOT_TRACK", "1")
