#!/usr/bin/env bash
# Start or stop a throwaway SLURM on this machine, as root, to try profiles/slurm:
#
#   apt-get install slurmctld slurmd slurm-client munge
#   tests/single-node-slurm.sh start FOLDER
#   tests/single-node-slurm.sh stop FOLDER
set -euo pipefail

if [[ $# != 2 || ! $1 =~ ^(start|stop)$ ]]; then
    echo "usage: $0 start|stop FOLDER" >&2
    exit 2
fi
folder=$(realpath -m "$2")
export SLURM_CONF=$folder/slurm.conf
# The executor plugin clears SLURM_CONF before it calls srun, so the usual path must lead here.
usual=/etc/slurm/slurm.conf
if [[ -e $usual && $(readlink "$usual") != "$SLURM_CONF" ]]; then
    echo "$usual exists: this machine has a SLURM already" >&2
    exit 1
fi

write_config() {
    cat <<CONFIG
ClusterName=single
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=43200
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$(free -m | awk '/^Mem/ {print $2}')
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONFIG
}

start() {
    host=$(hostname -s)
    # The daemons listen on the address of the host's name.
    if getent ahosts "$(hostname)" | grep -qv '^127\.0\.0\.1 '; then
        echo "$host must resolve to 127.0.0.1 alone, or SLURM would listen on the network" >&2
        exit 1
    fi
    mkdir -p "$folder"/{state,spool}
    write_config >"$SLURM_CONF"
    ln -sf "$SLURM_CONF" "$usual"
    mungekey --create --force --keyfile "$folder/munge.key"
    munged --force --socket "$folder/munge.socket" --key-file "$folder/munge.key" \
        --pid-file "$folder/munged.pid" --log-file "$folder/munged.log" \
        --seed-file "$folder/munge.seed" >&2
    slurmctld -c >&2
    slurmd -c >&2
    for _ in {1..30}; do
        if [[ $(sinfo --noheader --format %T) == idle ]]; then
            return
        fi
        sleep 1
    done
    echo "the node did not come up; see the logs in $folder" >&2
    stop
    exit 1
}

stop() {
    scancel --partition main || true
    for daemon in slurmd slurmctld munged; do
        if [[ -s $folder/$daemon.pid ]]; then
            kill "$(cat "$folder/$daemon.pid")" || true
        fi
    done
    rm -f "$usual"
}

"$1"
