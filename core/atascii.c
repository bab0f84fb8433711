#include "core/atascii.h"

enum { PRIVATE_USE = 0xE000 };

static const uint16_t graphics[] = u"♥├▕┘┤┐╱╲◢▗◣▝▘▔▂▖♣┌─┼●▄▎┬┴▌└␛↑↓←→";

uint32_t atascii_to_unicode(uint8_t byte)
{
    if (byte == ATASCII_EOL)
        return '\n';
    if (byte == ATASCII_TAB)
        return '\t';
    if (byte < ' ')
        return graphics[byte];
    return byte < 0x80 ? byte : PRIVATE_USE + (uint32_t)byte;
}

int atascii_from_unicode(uint32_t character)
{
    if (character >= ' ' && character < ATASCII_TAB)
        return (int)character;
    if (character == '\n')
        return ATASCII_EOL;
    if (character == '\t')
        return ATASCII_TAB;
    if (character >= PRIVATE_USE + 0x80 && character <= PRIVATE_USE + 0xFF)
        return (int)(character - PRIVATE_USE);
    for (int byte = 0; byte < ' '; byte++)
        if (graphics[byte] == character)
            return byte;
    return -1;
}
