# shellcheck shell=bash
# A throw-away SLURM with two pretend nodes. Source this before lib.sh: it runs the test again in a
# network namespace that has only loopback, or skips it.

skip_all() {
    echo "1..0 # SKIP $1"
    exit 0
}

PATH=$PATH:/usr/sbin:/sbin
if [[ ${1:-} != --isolated ]]; then
    [[ -z ${SANITIZED:-} ]] || skip_all "too slow under the sanitizers; stages.sh runs the same code"
    for tool in slurmctld slurmd sbatch munged mungekey unshare ip; do
        command -v "$tool" >/dev/null || skip_all "$tool is not installed"
    done
    ((EUID == 0)) || skip_all "only root can start SLURM"
    unshare -n ip link set lo up 2>/dev/null || skip_all "a network namespace is not allowed here"
    exec unshare -n bash "$0" --isolated
fi

daemons=()

# await COMMAND...: until it succeeds.
await() {
    local deadline=$((SECONDS + HUNG))
    until "$@"; do
        ((SECONDS < deadline)) || return
        sleep 0.2
    done
}

nodes_are_idle() {
    [[ $(sinfo --noheader --partition=main --format='%D %T') == "2 idle" ]]
}

queue_is_empty() {
    [[ -z $(squeue --noheader) ]]
}

# steps_are_gone JOB: the nodes have cleared up after it, which can outlast its place in the queue.
steps_are_gone() {
    ! compgen -G "$cluster/spool/n?/stepd.slurm.pmix.$(squeue --noheader --jobs="$1" --format=%A).*" >/dev/null
}

# daemon COMMAND...
daemon() {
    "$@" >>"$cluster/daemons.log" 2>&1 </dev/null &
    daemons+=($!)
}

# start_cluster DIRECTORY
start_cluster() {
    cluster=$1
    mkdir -p "$cluster"/{state,{spool,tmp}/n{1,2}}
    # Nothing inherited may point a client at a real cluster.
    unset "${!SLURM_@}" "${!SBATCH_@}" "${!SRUN_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}"
    export SLURM_CONF=$cluster/slurm.conf
    export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo OMPI_MCA_pml=ob1
    export OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
    # The two nodes have one host name, so their shared-memory files would collide.
    export OMPI_MCA_btl=self,tcp
    cat >"$SLURM_CONF" <<END
ClusterName=toy
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$cluster/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool/%n
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd-%n.pid
SlurmctldLogFile=$cluster/slurmctld.log
SlurmdLogFile=$cluster/slurmd-%n.log
TmpFS=$cluster/tmp/%n
SlurmdParameters=config_overrides
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=15
ReturnToService=2
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=8
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=8
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=other Nodes=ALL State=UP
END
    # Without a second address, the daemons cannot resolve 127.0.0.1.
    ip link set lo up && ip address add 127.0.0.2/8 dev lo || return
    mungekey --create --keyfile="$cluster/munge.key" || return
    daemon munged --foreground --key-file="$cluster/munge.key" --socket="$cluster/munge.socket" \
        --pid-file="$cluster/munge.pid" --seed-file="$cluster/munge.seed"
    await test -S "$cluster/munge.socket" || return
    daemon slurmctld -D -c
    daemon slurmd -D -N n1
    daemon slurmd -D -N n2
    await nodes_are_idle
}

stop_cluster() {
    if ((${#daemons[@]} > 1)); then
        scancel --user=root
        await queue_is_empty
    fi 2>/dev/null
    # Their state is thrown away, so they need no time to save it.
    kill -KILL "${daemons[@]}" 2>/dev/null
    wait "${daemons[@]}" 2>/dev/null
}
