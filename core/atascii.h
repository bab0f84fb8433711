// ATASCII as Unicode, one character at a time. atr-text(7) has the mapping.
#pragma once

#include "core/bytes.h"

enum { ATASCII_EOL = 0x9B, ATASCII_TAB = 0x7F };

// The character that an ATASCII byte stands for, and the reverse, which is -1 when there is none.
uint32_t atascii_to_unicode(uint8_t byte);
int atascii_from_unicode(uint32_t character);
