#!/usr/bin/env bash
# Runs campaign.sbatch on a throwaway one-node Slurm on loopback, and holds its runs against an unsharded campaign's.
# Needs root and Debian's slurmctld, slurmd, slurm-client and munge. Usage: scripts/try-slurm.sh PATH_TO_PRPUMP [ARRAY]
set -euo pipefail
PRPUMP=$(realpath "${1:?give the path of the prpump program}")
repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
export PRPUMP SLURM_CONF="$work/slurm.conf"
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$work"' EXIT
cd "$work"
mkdir state spool

host=$(hostname -s)
cat > slurm.conf <<CONF
ClusterName=prpump
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=$host Default=YES State=UP
CONF

mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" > munged.log 2>&1 &
sleep 1
slurmctld -D > slurmctld.log 2>&1 &
slurmd -D -N "$host" > slurmd.log 2>&1 &
for _ in $(seq 30); do
  [ "$(sinfo -h -o %t 2>/dev/null)" = idle ] && break
  sleep 1
done

campaign=("$repo/data/large/Inst02.json" "$repo/data/large/Inst09.json" --solvers search,g4+pr --runs 3 --iterations 40)
timeout 300 sbatch --wait --array="${2:-1,3,7}" "$repo/scripts/campaign.sbatch" "${campaign[@]}" --out "$work/sharded \$runs" || { tail ./*.log ./*.out; exit 1; }
"$PRPUMP" compare "${campaign[@]}" --out whole > /dev/null

diff <(cut -d, -f1-4,6 whole/runs.csv) <(cut -d, -f1-4,6 "sharded \$runs/runs.csv")
echo "The $(($(wc -l < whole/runs.csv) - 1)) runs of the Slurm tasks equal those of the unsharded campaign."
