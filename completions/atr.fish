# fish completion for atr. The candidates come from `atr complete`; see atr-complete(1).

function __atr_ask
    set -l words (commandline --tokenize --cut-at-cursor --current-process)
    set -l typed (commandline --cut-at-cursor --current-token | string unescape)
    command $words[1] complete -- $words[2..] "$typed" 2>/dev/null
end

function __atr_wants_files
    contains -- files (__atr_ask)[1]
end

function __atr_candidates
    string join -- \n (__atr_ask)[2..]
end

complete --command atr --no-files --arguments '(__atr_candidates)'
complete --command atr --condition __atr_wants_files --force-files
