// What the television shows, as text and as a picture.
#include <stdlib.h>
#include <string.h>

#include "core/atascii.h"
#include "core/emu/atari/atari.h"
#include "core/maths.h"
#include "core/utf8.h"

enum { FIRST_WIDE_MODE = 6, HUES = 16, LUMINANCES = 16 };

// The font has the printable characters first, then the graphics, then the small letters.
static uint8_t atascii_of(uint8_t code)
{
    return code < 0x40 ? code + 0x20 : code < 0x60 ? code - 0x40 : code;
}

static void copy_row(const struct memory *memory, const struct text_row *row, uint8_t *codes)
{
    const uint8_t *block = memory->video[row->address / MEMORY_BLOCK];
    const unsigned offset = row->address % MEMORY_BLOCK;
    if (block && offset + WIDEST_LINE <= MEMORY_BLOCK)
        memcpy(codes, block + offset, WIDEST_LINE);
    else
        for (unsigned i = 0; i < WIDEST_LINE; i++)
            codes[i] = memory_video(memory, antic_scan_address(row->address, i));
}

// This runs after every frame of an --expect, so its first loop is one that compilers vectorise.
static void add_row(const struct memory *memory, const struct text_row *row, struct buffer *out)
{
    enum { TAB_GLYPH = 0x25B6 };
    const uint8_t mask = row->mode < FIRST_WIDE_MODE ? 0x7F : 0x3F;
    uint8_t text[WIDEST_LINE], has_graphics = 0;
    copy_row(memory, row, text);
    for (unsigned i = 0; i < WIDEST_LINE; i++) {
        text[i] = atascii_of(text[i] & mask);
        has_graphics |= (uint8_t)(text[i] - ' ') >= ATASCII_TAB - ' ';
    }
    if (!has_graphics)
        buffer_add(out, text, row->length);
    for (unsigned i = 0; has_graphics && i < row->length; i++)
        utf8_add(out, text[i] == ATASCII_TAB ? TAB_GLYPH : atascii_to_unicode(text[i]));
    buffer_add_byte(out, '\n');
}

void atari_screen_text(const struct atari *atari, struct buffer *out)
{
    const struct antic *antic = &atari->antic;
    for (unsigned i = 0; i < LARGER(antic->row_count, antic->rows_begun); i++)
        add_row(&atari->memory, &antic->rows[i], out);
}

static uint32_t channel(double level)
{
    return level <= 0 ? 0 : level >= 1 ? 255 : (uint32_t)(level * 255 + 0.5);
}

// Hue 1 is the gold of the colour burst, and each further one is delayed by the same angle.
static uint32_t rgb_of(unsigned colour, bool pal)
{
    const unsigned hue = colour / LUMINANCES;
    const double turns = pal ? 0.865 + (hue - 1.0) * 0.0714 : 0.842 + (hue - 1.0) * 0.0744;
    const double saturation = hue ? 0.175 : 0, y = (double)(colour % LUMINANCES) / (LUMINANCES - 1);
    const double i = saturation * cosine_of_turns(turns), q = saturation * sine_of_turns(turns);
    return channel(y + 0.956 * i + 0.621 * q) << 16 | channel(y - 0.272 * i - 0.647 * q) << 8 |
           channel(y - 1.107 * i + 1.705 * q);
}

static void pass_frame(struct atari *atari)
{
    const uint64_t frame = atari->base.frames;
    atari_run(atari);
    if (atari->base.frames == frame)
        atari_run_video(atari);
}

// Nothing was drawn so far, so the machine runs one frame ahead, cut off from the world.
static void draw_next_frame(struct atari *atari, uint8_t *canvas)
{
    atari->base.sinks = (struct machine_sinks){0};
    atari->base.has_breakpoint = false;
    bus_discard_writes(&atari->bus);
    if (antic_is_visible(&atari->antic))
        pass_frame(atari);
    atari->gtia.canvas = canvas;
    pass_frame(atari);
}

bool atari_picture(struct atari *atari, struct picture *picture, struct error *error)
{
    struct scratch {
        struct atari saved;
        uint8_t canvas[PICTURE_WIDTH * VISIBLE_LINES];
    } *scratch = calloc(1, sizeof *scratch);
    if (!scratch)
        return FAIL_MEMORY(error);
    scratch->saved = *atari;
    draw_next_frame(atari, scratch->canvas);
    *atari = scratch->saved;

    uint32_t palette[HUES * LUMINANCES];
    for (unsigned colour = 0; colour < COUNT_OF(palette); colour++)
        palette[colour] = rgb_of(colour, atari->antic.line_count == PAL_LINES);
    const bool done = picture_create(picture, PICTURE_WIDTH, VISIBLE_LINES, 0, error);
    for (size_t i = 0; done && i < sizeof scratch->canvas; i++)
        picture->pixels[i] = palette[scratch->canvas[i]];
    free(scratch);
    return done;
}
