#!/bin/bash
# Runs a study on a cluster:  sbatch slurm.sh ring.yaml
# If the time runs out, the same command goes on from the checkpoint.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
# Two minutes before the end, have fddisim save its work and write what it knows.
#SBATCH --signal=B:USR1@120

study=$1
# With exec, the signal reaches mpirun, which passes it on.
exec mpirun --bind-to none fddisim run "$study" --threads "$SLURM_CPUS_PER_TASK" \
  --set 'estimator.max_time=2 d' --checkpoint "${study%.yaml}.checkpoint" \
  --json "${study%.yaml}.json"
