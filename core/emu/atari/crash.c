// Telling that a program is lost, and saying how.
#include "core/emu/atari/atari.h"

enum { VBREAK = 0x206, EMPTY_STRETCH = 256 };

static const struct mos6502_jump *last_jump(const struct mos6502 *cpu)
{
    return &cpu->jumps[(uint8_t)(cpu->jump_count - 1) % MOS6502_JUMPS_KEPT];
}

void atari_explain_jam(struct atari *atari)
{
    const struct mos6502 *cpu = &atari->cpu;
    const struct mos6502_jump *jump = last_jump(cpu);
    if (!cpu->read_pages[cpu->pc / MOS6502_PAGE_SIZE]) {
        machine_fail(&atari->base, "the program ran to $%04X, where this machine has no memory",
                     cpu->pc);
        return;
    }
    if (atari->memory.has_user_os || !memory_in_os(&atari->memory, cpu->pc)) {
        machine_fail(&atari->base, "the CPU jammed on opcode $%02X at $%04X",
                     mos6502_peek(cpu, cpu->pc), cpu->pc);
        return;
    }
    machine_fail(&atari->base,
                 "the program went from $%04X to $%04X, where the built-in OS has no routine; "
                 "give --os with the ROM that it was written for",
                 jump->from, jump->to);
}

static bool is_empty(const struct mos6502 *cpu, uint16_t address)
{
    for (unsigned i = 0; i < EMPTY_STRETCH; i++)
        if (mos6502_peek(cpu, (uint16_t)(address + i)))
            return false;
    return true;
}

static bool handles_brk(const struct atari *atari)
{
    const struct memory *memory = &atari->memory;
    if (!memory_in_os(memory, atari->cpu.pc))
        return !is_empty(&atari->cpu, atari->cpu.pc);
    const uint16_t handler = get_le16(memory->ram + VBREAK);
    return !memory_in_os(memory, handler) && !is_empty(&atari->cpu, handler);
}

// Zeros are BRK, from which the OS just returns. Programs do slide through a gap in their code.
void atari_check_brk(struct atari *atari)
{
    struct mos6502 *cpu = &atari->cpu;
    const uint16_t at = last_jump(cpu)->from;
    cpu->ran_brk = false;
    if (!is_empty(cpu, at) || handles_brk(atari))
        return;
    cpu->pc = at;
    cpu->jumps[--cpu->jump_count % MOS6502_JUMPS_KEPT] = (struct mos6502_jump){0};
    atari->asked_for_basic |= at >= BASIC_START && at < OS_ROM_START && !atari->memory.basic.size;
    machine_fail(&atari->base, "the program ran into empty memory at $%04X", at);
}
