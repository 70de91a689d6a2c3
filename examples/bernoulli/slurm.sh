#!/usr/bin/env bash
# Submits B_N to Slurm: an array of K shards, and a job that combines them.
#
#   slurm.sh N K DIR OUTPUT [sbatch option...]
#   slurm.sh 1e8 16 ckpt b.txt --cpus-per-task=8 --mem=16G --time=2:00:00
#
# It needs bash 4.4 or later, here and on the nodes.
# DIR, OUTPUT and the program must lie on a file system that all nodes share.
# The program is $BERNOULLI, or else bernoulli on the path; $BERNOULLI_FLAGS adds
# flags to it. Logs go to DIR. To run at most 4 shards at once, add --array=%4.
#
# It prints the ids of the two jobs. To cancel, give both to scancel; the whole
# command is shown on standard error. If a shard fails or is cancelled, Slurm
# cancels the combining job. To resume, run this script again.
set -euo pipefail

say() {
	printf 'slurm.sh: %s\n' "$*" >&2
}

fail() {
	say "$@"
	exit 1
}

misused() {
	say "$@"
	exit 2
}

# read_options sets options to those for both jobs. It takes out --array, whose
# value goes to requested_array, and --quiet, which would hide the ids. It also
# notes the clusters.
read_options() {
	local word name value letters
	local may_take_value=false
	options=()
	requested_array=${SBATCH_ARRAY_INX:-}
	clusters=${SBATCH_CLUSTERS:-${SLURM_CLUSTERS:-}}

	while (($# > 0)); do
		word=$1
		shift

		# sbatch would run a stray word as the script, in place of ours.
		if [[ $word != -?* || $word == -- ]]; then
			if ! $may_take_value || [[ $word == -- || $word == : ]]; then
				misused "'$word' is not an option of sbatch"
			fi
			options+=("$word")
			may_take_value=false
			continue
		fi
		may_take_value=false

		# Short options may be run together, as in -vHa0-3. These letters take no value.
		if [[ $word =~ ^-([hHOQsvVW]+)(.*)$ ]]; then
			letters=${BASH_REMATCH[1]//Q/}
			if [[ -n ${BASH_REMATCH[2]} ]]; then
				set -- "-${BASH_REMATCH[2]}" "$@"
			fi
			if [[ -n $letters ]]; then
				options+=("-$letters")
			fi
			continue
		fi

		case $word in
		--*=*) name=${word%%=*} value=${word#*=} ;;
		--*) name=$word value= ;;
		*) name=${word:0:2} value=${word:2} ;;
		esac

		# A long option may be cut short, as long as it stays unambiguous.
		case $name in
		-a | --ar | --arr | --arra | --array) name=--array ;;
		-M | --cluster | --clusters) name=--clusters ;;
		-J | --job-name) name=--job-name ;;
		--comment) ;; # like a job's name, it may look like an option
		--qui | --quie | --quiet) continue ;;
		--wr | --wra | --wrap) misused "--wrap would replace the program" ;;
		*)
			options+=("$word")
			if [[ $word == "$name" ]]; then
				may_take_value=true
			fi
			continue
			;;
		esac

		if [[ -z $value && $word != *= ]]; then
			(($# > 0)) || misused "$word needs a value"
			value=$1
			shift
		fi
		case $name in
		--array) requested_array=$value ;;
		--clusters) clusters=$value ;;
		*) options+=("$name=$value") ;;
		esac
	done
}

# array_indexes prints the value for --array: every shard, and the user's throttle.
array_indexes() {
	local all=0-$((shards - 1))
	local indexes=${requested_array%%\%*}
	local throttle=${requested_array#"$indexes"}

	if [[ ! $throttle =~ ^(%[0-9]+)?$ ]]; then
		misused "the throttle in --array=$requested_array is not a number"
	fi
	if [[ -n $indexes && $indexes != "$all" ]]; then
		say "the array is $all, not $indexes: K decides its size"
	fi
	echo "$all$throttle"
}

# check_plan fails here on what the program would refuse in the queue. The memory
# of this node says nothing of the others.
check_plan() {
	local messages
	local status=0

	messages=$("${command[@]}" -plan -mem 1000T -shard "0/$shards" 2>&1 >/dev/null) || status=$?
	if ((status != 0)); then
		grep -v '^bernoulli: warning: -mem' <<<"$messages" >&2 || true
		exit "$status"
	fi
}

# check_array_size fails if the cluster cannot take K shards and one more job. Where
# the limits cannot be read, or sbatch has a choice of clusters, it leaves that to sbatch.
check_array_size() {
	local config setting pattern most

	if [[ $clusters == all || $clusters == *,* ]]; then
		return
	fi
	config=$(scontrol ${clusters:+"--clusters=$clusters"} show config 2>/dev/null) || return 0

	for setting in MaxArraySize max_array_tasks MaxJobCount; do
		pattern="$setting *= *([0-9]+)"
		[[ $config =~ $pattern ]] || continue
		most=${BASH_REMATCH[1]}
		if [[ $setting == MaxJobCount ]]; then
			most=$((most - 1)) # the combining job counts too
		fi
		if ((shards > most)); then
			fail "K is $shards, but the cluster's $setting allows at most $most shards"
		fi
	done
}

# check_output fails unless the last job can write OUTPUT. The program writes a
# regular file under another name in the same directory, and then renames it.
check_output() {
	local parent=${output%/*}/
	local name=${output##*/}

	if [[ -d $output ]]; then
		fail "cannot write $output: it is a directory"
	elif [[ -L $output ]]; then
		fail "cannot write $output: its symbolic links form a loop"
	elif [[ -e $output && ! -w $output ]]; then
		fail "cannot write $output: it is read-only"
	elif [[ -e $output && ! -f $output ]]; then
		return # a device or a pipe is written in place
	elif [[ ! -d $parent ]]; then
		fail "cannot write $output: there is no directory $parent"
	elif [[ ! -w $parent || ! -x $parent ]]; then
		fail "cannot write $output: its directory is read-only"
	elif [[ -e $output && -k $parent && ! -O $output && ! -O $parent ]] && ((EUID != 0)); then
		fail "cannot write $output: it is another user's file in a sticky directory"
	elif (($(printf %s "$name" | wc -c) > $(getconf NAME_MAX "$parent"))); then
		fail "cannot write $output: its name is too long"
	fi
}

# log_pattern prints the value for --output that names a file in DIR. Its first
# argument is the name, as a pattern. Slurm expands no % in a path with a backslash,
# so such a path gets the second, a plain name.
log_pattern() {
	if [[ $dir == *\\* ]]; then
		printf '%s\n' "${dir//\\/\\\\}/$2"
	else
		printf '%s\n' "${dir//%/%%}/$1"
	fi
}

# task runs in each job. It gives the program the threads and nine tenths of the
# memory of the allocation, unless later flags say otherwise. With exec, Slurm's
# SIGTERM reaches the program.
task() {
	local program=$1
	local threads=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
	local megabytes=0
	shift

	if [[ -n ${SLURM_MEM_PER_NODE:-} ]]; then
		megabytes=$SLURM_MEM_PER_NODE
	elif ((${SLURM_MEM_PER_CPU:-0} > 0)); then
		megabytes=$((SLURM_MEM_PER_CPU * threads))

		# The threads that a core leaves idle have no memory, but some versions count them
		# among the CPUs. So ask Slurm. Without an answer, only one CPU's memory is certain.
		if [[ -z ${SLURM_CPUS_PER_TASK:-} ]] && [[ -n ${SLURM_THREADS_PER_CORE:-} || -n ${SLURM_HINT:-} ]]; then
			local id=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
			local granted=' Mem=([1-9][0-9]*)'
			megabytes=$SLURM_MEM_PER_CPU
			if [[ $(scontrol --details show job "${id:-$SLURM_JOB_ID}") =~ $granted ]]; then
				megabytes=${BASH_REMATCH[1]}
				threads=$(((megabytes - 1) / SLURM_MEM_PER_CPU + 1))
			fi
		fi
	elif [[ -n ${SLURM_MEM_PER_GPU:-} ]]; then
		megabytes=$((SLURM_MEM_PER_GPU * ${SLURM_GPUS_ON_NODE:-1}))
	fi

	# With --mem=0 the job has the whole node, and the program's default fits that.
	if ((megabytes > 0)); then
		set -- -mem "$((megabytes * 9 / 10))MiB" "$@"
	fi
	exec "$program" -v -threads "$threads" "$@"
}

# submit takes the last arguments of the program as shell text, then options for
# sbatch. It sets job to the new job's id, and clusters to the one that took it.
submit() {
	local arguments=$1
	local script answer
	shift

	# Without --propagate, the ulimit settings of this node would bind the job.
	local defaults=(--parsable --requeue --nodes=1 --ntasks=1 --open-mode=append --propagate=NONE)

	script=$(printf '#!/usr/bin/env bash\n%s\ntask %s %s\n' "$(declare -f task)" "${command[*]@Q}" "$arguments")
	answer=$(sbatch "${defaults[@]}" "$@" ${clusters:+"--clusters=$clusters"} <<<"$script")

	# The last line is "id" or "id;cluster". A site's wrapper may print others first.
	if [[ ! ${answer##*$'\n'} =~ ^([0-9]+)(;(.+))?$ ]]; then
		fail "sbatch gave no job id${answer:+, but: $answer}"
	fi
	job=${BASH_REMATCH[1]}
	clusters=${BASH_REMATCH[3]:-$clusters}
}

# withdraw_array cancels the shards, when no job is going to combine them.
withdraw_array() {
	if "${cancel[@]}" "$array_job"; then
		say "the combining job failed at submission, so array $array_job is cancelled"
	else
		say "the combining job failed at submission; cancel the array with: ${cancel[*]} $array_job"
	fi
}

if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)); then
	fail "this script needs bash 4.4 or later, not $BASH_VERSION"
fi
if (($# < 4)) || [[ ! $2 =~ ^[1-9][0-9]*$ || -z $3 || -z $4 ]]; then
	echo "usage: slurm.sh N K DIR OUTPUT [sbatch option...], where K >= 1" >&2
	exit 2
fi
n=$1
shards=$2
dir=$(realpath -m -- "$3") # it follows a link before it takes the .. after it
output=$(realpath -m -- "$4")
read_options "${@:5}"
indexes=$(array_indexes)

if ! program=$(command -v "${BERNOULLI:-bernoulli}"); then
	fail "${BERNOULLI:-bernoulli} not found: go install ./examples/bernoulli, or set BERNOULLI"
fi
read -ra flags <<<"$(tr '\n' ' ' <<<"${BERNOULLI_FLAGS:-}")"
command=("$(realpath -- "$program")" "${flags[@]}" -checkpoint "$dir" "$n")

check_plan
check_array_size
mkdir -p -- "$dir"
if [[ ! -w $dir || ! -x $dir ]]; then
	fail "cannot write in $dir"
fi
check_output

# If this script runs inside a job, these describe that job. Slurm would hand them
# down wherever the new jobs do not set them.
unset SLURM_CPUS_PER_TASK SLURM_CPUS_ON_NODE SLURM_GPUS_ON_NODE
unset SLURM_ARRAY_JOB_ID SLURM_ARRAY_TASK_ID
unset SLURM_MEM_PER_NODE SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU
# These would make an array of the combining job, and take the logs out of DIR.
unset SBATCH_ARRAY_INX SBATCH_ERROR

submit "-shard \$SLURM_ARRAY_TASK_ID/$shards" \
	--job-name=bernoulli-shard --output="$(log_pattern shard-%a.log shards.log)" \
	"${options[@]}" --array="$indexes"
array_job=$job
cancel=(scancel ${clusters:+"--clusters=$clusters"})

# The combining job would do all the work that the shards have left, so it runs
# only if they all succeed. Otherwise Slurm cancels it.
trap withdraw_array EXIT
submit "-o ${output@Q}" \
	--job-name=bernoulli --output="$(log_pattern combine.log combine.log)" --kill-on-invalid-dep=yes \
	"${options[@]}" --dependency="afterok:$array_job"
combining_job=$job
trap - EXIT

say "to cancel: ${cancel[*]} $array_job $combining_job"
echo "$array_job $combining_job"
