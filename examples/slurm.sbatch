#!/usr/bin/env bash
# Not run: the project has no Slurm cluster. Its tests use mpirun on one machine.
#SBATCH --nodes=8
#SBATCH --exclusive
#SBATCH --time=01:00:00

# One rank per node, so that timed cells have its cores to themselves. All nodes must see the
# output directory. If the job is cut off, submit it again: it resumes.
srun --ntasks-per-node=1 --cpu-bind=none --kill-on-bad-exit \
  build/ltlpath-mpi experiment all --profile full --out "$SLURM_SUBMIT_DIR/out/cluster"

# One rank per core, each mapping its own range of the trace.
srun --ntasks-per-node="$SLURM_CPUS_ON_NODE" --kill-on-bad-exit \
  build/ltlpath-mpi check -F rules.ltl --at all --stats trace.bits
