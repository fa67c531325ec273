#!/usr/bin/env bash
# Runs a command beside a throw-away PostGIS server on loopback, whose port is in $POSTGIS_PORT.
set -euo pipefail
bin=$(ls -d /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
folder=$(mktemp -d)
as_owner=(env)
if [ "$(id -u)" = 0 ]; then  # the server refuses to run as root
  chown postgres "$folder"
  as_owner=(runuser -u postgres --)
fi
server() { (cd "$folder" && "${as_owner[@]}" "$bin/$1" "${@:2}" >/dev/null); }
trap 'server pg_ctl -D data -m immediate stop || true; rm -rf "$folder"' EXIT

POSTGIS_PORT=$(/usr/bin/python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
export POSTGIS_PORT
server initdb -D data --auth=trust --username=tester --encoding=UTF8 --no-locale --no-sync
server pg_ctl -D data -l log -w -o "-h 127.0.0.1 -p $POSTGIS_PORT -k $folder -F" start
server psql -h 127.0.0.1 -p "$POSTGIS_PORT" -U tester -d postgres -c 'CREATE EXTENSION postgis'
"$@"
