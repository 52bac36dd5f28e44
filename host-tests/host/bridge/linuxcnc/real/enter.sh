# Runs checks.ts as an ordinary user with a /tmp of its own. It is process 1 of the namespaces that real.linuxcnc.ts makes.
set -eu
scratch=$1 node=$2 checkout=$3
[ $$ = 1 ]

ip link set lo up
mount -t tmpfs -o mode=1777 tmpfs "$scratch"
# Node and the checkout may lie where that user cannot go.
mkdir -m 755 "$scratch/bin" "$scratch/cusp"
touch "$scratch/bin/node"
mount --bind "$node" "$scratch/bin/node"
for folder in src firmware host-tests docs node_modules; do
  mkdir "$scratch/cusp/$folder"
  mount --rbind "$checkout/$folder" "$scratch/cusp/$folder"
done
install -m 644 "$checkout/package.json" "$checkout/tsconfig.json" "$scratch/cusp"
printf '#!/bin/sh\ncd /tmp/cusp && exec node --import tsx src/host/cli/main.ts "$@"\n' >"$scratch/bin/cusp"
chmod 755 "$scratch/bin/cusp"
mount --rbind "$scratch" /tmp
cd /tmp/cusp

user=()
if [ "$(id -u)" = 0 ]; then user=(--reuid nobody --regid nogroup --clear-groups); fi
setpriv "${user[@]}" --no-new-privs --inh-caps=-all --ambient-caps=-all \
  env -i HOME=/tmp PATH=/tmp/bin:/usr/bin:/bin LANG=C.UTF-8 \
  node --import tsx node_modules/uvu/bin.js host-tests/host/bridge/linuxcnc/real '^checks\.ts$' &
wait $!
