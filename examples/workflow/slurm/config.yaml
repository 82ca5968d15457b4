# A profile for Slurm. It needs no accounting database: sbatch waits, and tells how the job ended.
# Choose a partition or an account with SBATCH_PARTITION and SBATCH_ACCOUNT.
# Snakemake 7 reads this file, and later versions read config.v8+.yaml.
cluster-sync: >-
  mkdir -p logs && sbatch --wait --job-name telltale-{rule} --output logs/slurm-%j.log
  --cpus-per-task {threads} --mem {resources.mem_mb} --time {resources.runtime}
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
