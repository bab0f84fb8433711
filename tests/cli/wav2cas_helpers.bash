# Making tapes to decode, wearing them, and comparing what comes back.

# standard GAP SEED: the line of a standard record of random bytes.
standard() {
    { bytes fc; noise 128 "$2"; } | record "$1"
}

# records COUNT [BAUD]: makes t.hex. At 600 baud record N plays for 2.2 s from 2.45 N - 1.95 s.
records() {
    local lines=("baud ${2:-600}" "$(standard 500 1)") n
    for ((n = 2; n <= $1; n++)); do
        lines+=("$(standard 250 "$n")")
    done
    tape t.hex "${lines[@]}"
}

# wear SOUND SETTING...: plays t.hex.
wear() {
    "$TOOLS/wear" "${@:2}" <t.hex >"$1"
}

# chunks TAG FILE: those lines of a HEX file, without comments or leading zeros.
chunks() {
    sed -nE "/^($1) /{s/ *;.*//; s/^([a-z]+) +0*([0-9])/\\1 \\2/; p;}" "$2"
}

bodies() {
    chunks data "$1" | cut -d' ' -f3-
}

# same_records FILE: it holds the records of t.hex, and no others.
same_records() {
    equal "$(bodies "$1")" "$(bodies t.hex)"
}

# survives SETTING...: t.hex comes back whole from that wear.
survives() {
    wear worn.wav "$@"
    atr wav2cas worn.wav back.hex || { echo "with $*"; return 1; }
    same_records back.hex
}

# near GOT WANTED TOLERANCE
near() {
    (($1 >= $2 - $3 && $1 <= $2 + $3)) || { echo "expected $2 within $3, got $1"; return 1; }
}
