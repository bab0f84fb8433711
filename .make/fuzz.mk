# libFuzzer on every parser, under ASan and UBSan.

FUZZ_TARGETS ?= $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_OPTIONS ?= -max_total_time=300

.PHONY: fuzz fuzz-programs

fuzz: test-programs
	+@$(call in_build,fuzz) CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' fuzz-programs
	@ATR=$(abspath $(PROGRAM)) ATR_BUILD=$(abspath $(BUILD)) \
	    tests/fuzz/run $(BUILD)/fuzz '$(FUZZ_OPTIONS)' $(FUZZ_TARGETS)

fuzz-programs: $(FUZZ_TARGETS:%=$(BUILD)/tests/fuzz/%_fuzz)

$(BUILD)/%_fuzz: $(BUILD)/%_fuzz.o $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/tests/unit/unit.o $(BUILD)/libatr.a
	$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBS)

-include $(wildcard $(BUILD)/tests/fuzz/*.d)
