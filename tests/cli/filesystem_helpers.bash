# What the tests of the disk file systems share.

# at SECTOR [OFFSET]: where that byte lies in an ATR of 128-byte sectors.
at() {
    echo $((16 + ($1 - 1) * 128 + ${2:-0}))
}

# disk FS SIZE NAME=LENGTH...: builds d.atr from seeded host files, which it makes first.
disk() {
    local file names=()
    for file in "${@:3}"; do
        names+=("${file%=*}")
        noise "${file#*=}" "${#names[@]}" >"${file%=*}"
    done
    atr build -o d.atr --fs "$1" --size "$2" "${names[@]}"
}

# holds NAME...: d.atr has these host files, byte for byte.
holds() {
    local name
    for name; do
        atr cat "d.atr:$name" | cmp - "$name" || return
    done
}

# fact KEY [IMAGE]: a number or string of `atr info --json`.
fact() {
    atr info --json "${2:-d.atr}" | sed -E 's/.*[{,]"'"$1"'":"?([^",}]*).*/\1/'
}

# mends FAULT: fsck reports it, and finds nothing after a repair.
mends() {
    local report
    report=$(atr fsck d.atr) && { echo "no fault found"; return 1; }
    contains "$report" "$1" && atr fsck --repair d.atr && atr fsck d.atr
}
