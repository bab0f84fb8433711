// CIO calls in words, in the manner of strace.
#pragma once

#include "core/emu/atari/os/call.h"

// Traces a call as it returns: its arguments are still in the IOCB, and its results in page zero.
void cio_trace(const struct os_call *call, unsigned iocb);
// What an error status means, to the OS or to the usual DOSes.
const char *os_status_name(uint8_t status);
