# Snakemake 8 and later read this in place of config.yaml, and need the plug-in
# snakemake-executor-plugin-cluster-sync. Make any change in both files.
executor: cluster-sync
cluster-sync-submit-cmd: >-
  mkdir -p logs && sbatch --wait --job-name telltale-{rule} --output logs/slurm-%j.log
  --cpus-per-task {threads} --mem {resources.mem_mb} --time {resources.runtime}
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
