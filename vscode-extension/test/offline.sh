#!/bin/sh
# Runs a command with loopback as its only network, where a network namespace can be made.
set -eu
if unshare --net ip link set lo up 2> /dev/null; then
  exec unshare --net sh -c 'ip link set lo up && exec "$@"' offline "$@"
fi
exec "$@"
