#include "core/emu/ascii.h"

bool ascii_has_key(uint32_t character)
{
    return character <= ASCII_DELETE;
}

uint8_t ascii_key_code(uint32_t character)
{
    return character == '\n' ? '\r' : (uint8_t)character;
}

void ascii_print(struct ascii_paper *paper, uint8_t byte)
{
    const uint8_t code = byte & ASCII_BITS;
    if (code == '\r')
        paper->returned = paper->has_text;
    if (!paper->text || !(ascii_is_printable(code) || code == '\t' || code == '\n'))
        return;
    if (paper->returned && code != '\n')
        buffer_add_byte(paper->text, '\n');
    buffer_add_byte(paper->text, code);
    paper->has_text = code != '\n';
    paper->returned = false;
}
