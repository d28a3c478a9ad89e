"""A throwaway MariaDB."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import PASSWORD, free_port, require, sql


class MariadbServer:
    """A server from the system's binaries, on loopback, that asks for a password and reads no option file."""

    def __enter__(self):
        install, server = require("mariadb-install-db"), require("mariadbd", "/usr/sbin")
        self._folder = Path(tempfile.mkdtemp(prefix="rsinv-maria-"))
        self._port, self._databases = free_port(), 0
        options = ["--no-defaults", f"--datadir={self._folder}/data", "--innodb-log-file-size=8M"]
        if os.geteuid() == 0:
            options.append("--user=root")
        subprocess.run([install, *options, "--skip-test-db"], check=True, stdout=subprocess.DEVNULL)
        grants = self._folder / "grants.sql"
        grants.write_text(f"GRANT ALL ON *.* TO rsinv@'127.0.0.1' IDENTIFIED BY '{PASSWORD}';\n")
        options += [f"--socket={self._folder}/socket", f"--port={self._port}", "--bind-address=127.0.0.1"]
        options += [f"--init-file={grants}", "--skip-name-resolve", "--innodb-flush-log-at-trx-commit=0"]
        self._process = subprocess.Popen([server, *options, "--log-warnings=0"], stderr=subprocess.PIPE, text=True)
        log = []
        for line in self._process.stderr:
            if "ready for connections" in line:
                return self
            log.append(line)
        self.__exit__()
        raise RuntimeError(f"MariaDB did not start:\n{''.join(log)}")

    def __exit__(self, *_):
        self._process.kill()
        self._process.communicate()
        shutil.rmtree(self._folder)

    def new_database(self):
        """With the character set and collation that Frappe asks for."""
        self._databases += 1
        name = f"db{self._databases}"
        sql(self._url("mysql"), f"CREATE DATABASE {name} CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci")
        return self._url(name)

    def _url(self, database):
        return f"mariadb+pymysql://rsinv:{PASSWORD}@127.0.0.1:{self._port}/{database}"
