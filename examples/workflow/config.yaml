# The defaults, which suit bacteria. Change them with --config NAME=VALUE, or --configfile FILE.

reference: # its files, between commas: k12.gb, or k12.fa,k12.gff
samples: # the sample sheet
file_columns: # the headings of its columns of files, such as R1,R2, if it leaves a doubt

group_size: 50 # samples in one job

# What each job asks for.
threads: 4
minutes: 240
mem_mb: 4000
gather_mem_mb: 8000 # these jobs hold the calls of every sample

# More flags for Telltale.
index_options: # such as --topology circular
call_options: # such as --min-depth 10
variants_options:
missing_options:
distances_options: # such as --core
