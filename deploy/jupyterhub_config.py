"""JupyterHub for the course, on one Linux machine. docs/deployment.md says how to start it."""

import os
import sys
from pathlib import Path

c = get_config()  # noqa: F821

# Students log in with their accounts on this machine, if those are in the group "students".
c.LocalAuthenticator.allowed_groups = {"students"}

# Passwords pass through the hub, so it listens on loopback, behind your HTTPS proxy.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Past these limits a student is asked to try again shortly.
c.JupyterHub.active_server_limit = 100
c.JupyterHub.concurrent_spawn_limit = 30

# The programs are those of the environment that the hub runs in.
programs = Path(sys.executable).parent
os.environ["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
c.Spawner.cmd = [str(programs / "jupyterhub-singleuser")]
c.Spawner.http_timeout = 120

# Each student's server reads the jupyter_server_config.py beside this file.
c.Spawner.environment = {"JUPYTER_CONFIG_PATH": str(Path(__file__).resolve().parent)}

# A server is stopped after two idle hours, so it outlasts a lecture.
c.JupyterHub.services = [
    {
        "name": "idle-culler",
        "command": [sys.executable, "-m", "jupyterhub_idle_culler", "--timeout=7200"],
    }
]
c.JupyterHub.load_roles = [
    {
        "name": "idle-culler",
        "services": ["idle-culler"],
        "scopes": ["list:users", "read:users:activity", "read:servers", "delete:servers"],
    }
]
