#!/usr/bin/env bats
# ATX and PRO.
load helpers
load made_media

flaws() {
    json '[.container, .missing_sectors, .duplicate_sectors, .weak_sectors, .bad_sectors]' atr info "$1"
}

@test "an ATX keeps its missing, duplicate, weak and bad sectors" {
    atx >a.atx
    equal "$(flaws a.atx)" '["atx",717,1,1,2]'
    atr sector --raw a.atx 1-3 | cmp - <(filled A && filled C && filled D)
    contains "$(atr sector a.atx 2)" '2 copies'
    contains "$(atr sector a.atx 3)" 'weak from byte 16'
    contains "$(atr info a.atx)" '717 missing'
}

@test "a PRO keeps its missing, duplicate and bad sectors" {
    pro >a.pro
    equal "$(flaws a.pro)" '["pro",1,1,0,1]'
    atr sector --raw a.pro | cmp - <(filled A && filled '\0' && filled C)
}

@test "a change is refused with a pointer to convert, which says what it loses" {
    atx >a.atx
    filled X >sector
    leaves a.atx 1 'atr convert' atr sector --write sector a.atx 1
    run -0 --separate-stderr atr convert a.atx a.atr
    for loss in missing duplicate weak bad timing; do contains "$stderr" $loss; done
    equal "$(size_of a.atr)" 92176
    fails 2 'only read' atr convert a.atr b.atx
}

@test "one that is cut short or points outside itself is refused" {
    atx | head -c 400 >cut.atx
    fails 3 'cut short' atr info cut.atx
    atx >a.atx
    poke a.atx 92 00100000
    fails 3 'outside track 0' atr info a.atx
    poke a.atx 80 ffff
    fails 3 'sector list of track 0' atr info a.atx
    pro | head -c 500 >cut.pro
    fails 3 'cut short' atr info cut.pro
}
