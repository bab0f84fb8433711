# The samples that come with cc65 and link for both Atari targets, built as its makefile does.
# One for atarixl clears the screen as it ends, so its last words are sought in the transcript.
load helpers

TARGETS='atari atarixl'

# build TARGET SAMPLE [OPTION...]: makes SAMPLE, or skips where cc65 is installed without samples.
build() {
    drivers=$(cl65 --print-target-path)/$1/drv
    samples=${drivers%/target/*}/samples
    [[ -d $samples ]] || skip 'cc65 has no samples here'
    cp "$samples/$2.c" sample.c
    cl65 -t "$1" -O -o "${program:-sample.xex}" sample.c "${@:3}"
}

# on_disk FILE...: a disk with a DOS, which runs the sample.
on_disk() {
    rm -f disk.atr
    atr build -o disk.atr --dos builtin --run "${program:-sample.xex}" "$@"
}

build_with_graphics() {
    if [[ $1 == atari ]]; then
        build "$1" "$2" -Wl -D,__RESERVED_MEMORY__=0x2000
    else
        build "$1" "$2" --start-addr 0x4000
    fi
    on_disk "$drivers"/tgi/atr*8.tgi
}

@test "hello, and the tutorial's" {
    for target in $TARGETS; do
        build "$target" hello
        atr boot sample.xex --expect 'Hello world!'
        cp "$samples/tutorial/text.s" .
        build "$target" tutorial/hello text.s
        atr boot sample.xex --expect 'Hello world!'
    done
}

@test "ascii shows the codes of keys" {
    for target in $TARGETS; do
        build "$target" ascii
        atr boot sample.xex --type 'A\n' --expect "=\$41"
    done
}

@test "sieve lists primes" {
    for target in $TARGETS; do
        build "$target" sieve
        atr boot sample.xex --expect 'Time used' --type ' ' --expect '  71'
    done
}

@test "gunzip65 unpacks a file on the disk" {
    seq 1000 >numbers
    gzip -nc numbers >N.GZ
    for target in $TARGETS; do
        build "$target" gunzip65
        on_disk N.GZ
        atr boot --write disk.atr --type 'N.GZ\nN\n' --expect 'Ok.'
        atr cat disk.atr:N | cmp - numbers
    done
}

# The whole picture takes many minutes of the Atari's time.
@test "mandelbrot loads its driver and starts to draw in mode 8" {
    for target in $TARGETS; do
        build_with_graphics "$target" mandelbrot
        atr boot disk.atr --expect-mem 0x57=08 --frames 300 --expect-mem 0x57=08
    done
}

@test "tgidemo goes through its screens" {
    for target in $TARGETS; do
        build_with_graphics "$target" tgidemo
        run -0 atr boot disk.atr --timeout 300 --type 'y    ' --frames 300 --transcript
        contains "$output" Done
    done
}

@test "mousedemo shows the pointer's place, and quits" {
    for target in $TARGETS; do
        build "$target" mousedemo
        on_disk "$drivers"/mou/atr*st.mou
        atr boot disk.atr --type y --expect ' X  = 160' --type s --expect 'is visible' \
            --type q --expect D1:
    done
}

@test "overlaydemo and multidemo load their overlays" {
    for target in $TARGETS; do
        program=ovrldemo
        build "$target" overlaydemo -C "$target-overlay.cfg"
        on_disk ovrldemo.[123]
        run -0 atr boot disk.atr --transcript
        contains "$output" 'Calling main from overlay 3'
        program=multdemo
        build "$target" multidemo -C "$target-overlay.cfg"
        on_disk multdemo.[123] "$drivers"/emd/*.emd
        run -0 atr boot --machine xe disk.atr --type '\n' --transcript
        contains "$output" $'overlay 3 from memory\nLog: Calling overlay 3 from main'
    done
}
