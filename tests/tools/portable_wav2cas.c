// Usage: portable_wav2cas SOUND > TAPE.cas
// Decodes with the kernels that any processor can run, whatever this one has.
#include <stdio.h>

#include "codecs/demodulator/demodulator.h"
#include "codecs/demodulator/kernels/kernels.h"
#include "codecs/image.h"

int main(int count, char **words)
{
    if (count != 2)
        return 2;
    struct error error;
    struct take take = {0};
    struct medium medium = {.kind = MEDIUM_TAPE};
    struct buffer file = {0};
    struct image_format format;
    struct audio_reader *reader = audio_open(words[1], NULL, &error);
    const bool done =
        reader && image_format_for("tape.cas", &format) &&
        demodulate(reader, &(struct demodulation){.kernels = &portable_kernels}, &take, &error) &&
        take_to_tape(&take, &medium.tape, &error) && image_encode(&medium, format, &file, &error) &&
        fwrite(file.data, file.size, 1, stdout);
    audio_close(reader);
    take_free(&take);
    medium_free(&medium);
    buffer_free(&file);
    return done ? 0 : 1;
}
