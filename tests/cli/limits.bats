#!/usr/bin/env bats
# Past a limit there is a clear refusal, in bounded memory.
load helpers

# A sanitizer reserves more address space than any limit would allow.
confined() {
    (ulimit -v 262144 && atr version) >/dev/null 2>&1 || { atr "$@"; return; }
    (ulimit -v 262144 && exec atr "$@")
}

@test "a gzip bomb is refused, alone or in an archive" {
    head -c 20000000 /dev/zero | gzip -1 >part
    for _ in {1..50}; do cat part; done >bomb.atr.gz
    fails 3 'limit of 64 MiB' confined ls bomb.atr.gz
    bsdtar -acf a.zip bomb.atr.gz
    fails 3 'limit of 64 MiB' confined ls a.zip
}

@test "a file past 64 MiB, or one with no end, is refused" {
    dd of=huge.atr bs=1 seek=5000000000 count=0 status=none
    fails 3 'limit of 64 MiB' confined ls huge.atr
    fails 3 'limit of 64 MiB' confined ls /dev/zero
}

@test "a header that claims more than any disk is refused" {
    { bytes '9602 ffff 8000 ff ff 0000000000000000'; noise 1280; } >a.atr
    fails 3 'limit of 65535' confined ls a.atr
}

@test "archives nest four deep, not five" {
    atr format 0.atr
    bsdtar -acf 1.zip 0.atr
    for depth in 2 3 4 5; do bsdtar -acf $depth.zip $((depth - 1)).zip; done
    atr ls 4.zip
    fails 3 'limit of 4' confined ls 5.zip
    fails 3 'limit of 4' confined ls 5.zip:4.zip:3.zip:2.zip:1.zip:0.atr
}

@test "folders nest 32 deep, not 33" {
    path=$(printf 'D/%.0s' {1..32})
    atr format --fs sparta a.atr
    atr mkdir -p "a.atr:$path"
    atr cp -r a.atr: out
    [ -d "out/$path" ]
    leaves a.atr 3 'limit of 32' atr mkdir "a.atr:${path}D"
    leaves a.atr 3 'limit of 32' atr cp -r out "a.atr:$path"
    mkdir "out/${path}D"
    fails 3 'limit of 32' atr build -o b.atr --fs sparta out
    fails 3 'limit of 32' atr build -o b.atr --fs sparta "D/$path"=out
}

@test "a folder that contains itself is refused, on a disk or on the host" {
    atr format --fs mydos a.atr
    atr mkdir -p a.atr:OUTER/INNER
    outer=$(json '.files[0].first_sector' atr ls a.atr)
    poke a.atr $((16 + (outer - 1) * 128 + 3)) "$(peek a.atr $((16 + 360 * 128 + 3)) 2)"
    fails 3 OUTER/INNER confined ls -R a.atr
    fails 3 OUTER/INNER confined cp -r a.atr: out
    mkdir host
    ln -s . host/a
    ln -s . host/b
    fails 3 'limit of 32' confined build -o b.atr --fs mydos host
}
