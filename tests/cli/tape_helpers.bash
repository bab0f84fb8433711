# Making tapes as HEX text, and measuring sound.

# tape FILE LINE...
tape() {
    printf '%s\n' A8CAS-HEX FUJI "${@:2}" >"$1"
}

# record GAP: the line of a good record whose payload is standard input.
record() {
    od -An -v -tu1 | awk -v gap="$1" '
        BEGIN { printf "data %d 55 55", gap; sum = 170 }
        { for (i = 1; i <= NF; i++) { printf " %02x", $i; sum += $i } }
        END { printf " %02x\n", (sum - 1) % 255 + 1 }'
}

# level FILE CHANNEL: its peak, in percent of full scale.
level() {
    sox "$1" -n remix "$2" stat 2>&1 | awk '/^Maximum amplitude/ { printf "%.0f", $3 * 100 }'
}

# pitch FILE CHANNEL: its strongest frequency, to the nearest 100 Hz.
pitch() {
    sox "$1" -n remix "$2" stat -freq 2>&1 |
        awk 'NF == 2 && $2 + 0 > most { most = $2 + 0; at = $1 } END { printf "%.0f00", at / 100 }'
}

samples_of() {
    sox -D "$1" -t s32 - | cksum
}
