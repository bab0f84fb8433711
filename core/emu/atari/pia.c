#include "core/emu/atari/pia.h"

enum { SELECTS_PORT = 1, SELECTS_CONTROL = 2 };

enum {
    CONTROL_DATA = 0x04, // else the port's address is its direction register
    LINE_INTERRUPTS = 0x08,
    LINE_RISING = 0x10,
    LINE_OUTPUT = 0x20,
    LINE_MODE = 0x38,
    LINE_PULSE = 0x28,
    LINE_LOW = 0x30,
    LINE_HIGH = 0x38,
    LINE_FLAG = 0x40,
    CONTROL_FLAGS = 0xC0,
};

uint8_t pia_pins(const struct pia *pia, unsigned port)
{
    return pia->ports[port].output | (uint8_t)~pia->ports[port].direction;
}

bool pia_line_is_low(const struct pia *pia, unsigned port)
{
    return (pia->ports[port].control & LINE_MODE) == LINE_LOW;
}

bool pia_interrupts(const struct pia *pia)
{
    enum { ASKING = LINE_FLAG | LINE_INTERRUPTS };
    return (pia->ports[PIA_A].control & ASKING) == ASKING ||
           (pia->ports[PIA_B].control & ASKING) == ASKING;
}

uint8_t pia_read(struct pia *pia, uint16_t address, uint8_t pulled_low)
{
    struct pia_port *port = &pia->ports[address & SELECTS_PORT];
    if (address & SELECTS_CONTROL)
        return port->control;
    if (!(port->control & CONTROL_DATA))
        return port->direction;
    port->control &= (uint8_t)~CONTROL_FLAGS;
    return pia_pins(pia, address & SELECTS_PORT) & (uint8_t)~pulled_low;
}

// The chip remembers an edge that it made itself, and flags it once the line is an input again.
static void write_control(struct pia_port *port, uint8_t value)
{
    const bool was_low = (port->control & LINE_MODE) == LINE_LOW;
    const unsigned mode = value & LINE_MODE;
    port->control = (uint8_t)((port->control & CONTROL_FLAGS) | (value & ~CONTROL_FLAGS));
    if (mode & LINE_OUTPUT) {
        port->control &= (uint8_t)~LINE_FLAG;
        port->fell |= mode == LINE_LOW && !was_low;
        port->rose = mode != LINE_PULSE && (port->rose || (was_low && mode == LINE_HIGH));
        return;
    }
    if (port->rose || (was_low && mode & LINE_RISING))
        port->control |= LINE_FLAG;
    port->rose = port->fell = false;
}

void pia_write(struct pia *pia, uint16_t address, uint8_t value)
{
    struct pia_port *port = &pia->ports[address & SELECTS_PORT];
    if (address & SELECTS_CONTROL)
        write_control(port, value);
    else
        *(port->control & CONTROL_DATA ? &port->output : &port->direction) = value;
}
