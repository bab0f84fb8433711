// One step of a Viterbi search in which every path carries its own receiver.
//
// The phase of the carrier runs on from bit to bit, so a wrong bit leaves the bits after it out of
// phase. Hearing that is worth 4 dB over judging each bit by its tone alone. Where the phase is
// unsure the same formula falls back, by degrees, to the tone alone.
#pragma once

#include "codecs/demodulator/kernels/kalman.h"

#define SLOWEST_SPEED 0.55F
#define FASTEST_SPEED 1.6F

// What the filter that is matched to a bit heard. A perfect guess gives a real mean and no slope.
struct hearing {
    struct complex_lanes mean, slope;
    lanes energy;
};

// Each path, extended by one bit.
struct guess {
    lanes bit, frequency, duration;
    lanes phase, speed; // in its middle
    struct hearing heard;
    lanes amplitude;   // the likeliest
    lanes gain_weight; // how far that went from the expected amplitude to the one heard
    lanes jumped;      // 1 where a jump of the phase explains it better
    struct paths paths;
};

LANEWISE lanes by_bit(lanes bit, lanes zero, lanes one)
{
    return zero + bit * (one - zero);
}

LANEWISE struct hearing listen(const struct guess *guess, struct samples in, int from, int to)
{
    const lanes start = guess->paths.estimate[OF_TIME], half = 0.5F * guess->duration;
    const lanes rate = guess->frequency * guess->speed;
    lanes offset = ((float)from + 0.5F) - (start + half); // from the middle of the bit
    struct complex_lanes carrier = unit_at(-(guess->phase + rate * offset));
    const struct complex_lanes turn = unit_at(-rate);
    struct hearing sums = {{all(0), all(0)}, {all(0), all(0)}, all(0)};
    for (int at = from; at < to; at++, offset += 1) {
        const lanes share = within(half + 0.5F - magnitude(offset), 0, 1);
        const struct complex_lanes z = {all(in.re[at]), all(in.im[at])};
        const struct complex_lanes part = scaled(times(z, carrier), share);
        sums.mean = plus(sums.mean, part);
        sums.slope = plus(sums.slope, scaled(part, offset));
        sums.energy += share * (in.re[at] * in.re[at] + in.im[at] * in.im[at]);
        carrier = times(carrier, turn);
    }
    const lanes scale = 1 / guess->duration;
    return (struct hearing){scaled(sums.mean, scale), scaled(sums.slope, scale), sums.energy};
}

// The logarithm of the ratio of the Bessel function I0 at two points, given as squares.
LANEWISE lanes log_bessel_ratio(lanes above, lanes below)
{
    return root(above + 1) - root(below + 1) - 0.25F * logarithm((above + 1) / (below + 1));
}

// The log likelihood of what was heard, given a normal amplitude and a von Mises phase. A sudden
// change of either is unlikely, but never ruled out.
LANEWISE lanes weigh(struct guess *guess, const struct wear *wear)
{
    const float least_phase_variance = 0.02F, cost_of_jump = 12; // radians squared; nats
    const struct paths *paths = &guess->paths;
    const struct complex_lanes mean = guess->heard.mean;
    const lanes precision = 2 * guess->duration, noise = 1 / precision;
    const lanes sureness =
        1 / (RADIANS * RADIANS * greater(VARIANCE(paths, OF_PHASE), all(0)) + least_phase_variance);
    const lanes full = by_bit(guess->bit, paths->amplitude[0], paths->amplitude[1]);
    const lanes expected = paths->gain * full, size = root(power_of(mean));

    struct complex_lanes pull = scaled(mean, expected * precision);
    pull.re += sureness;
    const lanes in_phase = (root(power_of(pull)) - sureness) * noise / expected;
    const lanes surprise = 0.5F * (in_phase + size) - expected;
    lanes spread = full * full * paths->gain_variance + 0.004F * expected * expected;
    spread = greater(spread, surprise * surprise * wear->suddenness - noise);
    guess->gain_weight = spread / (spread + noise);
    guess->amplitude = greater(expected + guess->gain_weight * surprise, all(0.02F));

    const lanes change = guess->amplitude - expected, strength = guess->amplitude * precision;
    pull = scaled(mean, strength);
    pull.re += sureness;
    const lanes steady = log_bessel_ratio(power_of(pull), sureness * sureness);
    const lanes jumped = strength * size - cost_of_jump;
    guess->jumped = only(jumped > steady, all(1));
    return greater(steady, jumped) + guess->duration - guess->heard.energy -
           0.5F * (strength * guess->amplitude + change * change / spread +
                   logarithm(1 + spread * precision));
}

LANEWISE void extend(const struct trellis *trellis, struct samples in, struct guess *guess)
{
    struct paths *paths = &guess->paths;
    const lanes *estimate = paths->estimate;
    const lanes space = all(trellis->mark * SPACE_TO_MARK), mark = all(trellis->mark);
    const lanes gained =
        0.5F * estimate[OF_ACCELERATION] * estimate[OF_LENGTH] / estimate[OF_SPEED];
    guess->frequency = by_bit(guess->bit, space, mark);
    guess->speed = within(estimate[OF_SPEED] + gained, SLOWEST_SPEED, FASTEST_SPEED);
    guess->duration = estimate[OF_LENGTH] / guess->speed;
    guess->phase = estimate[OF_PHASE] +
                   0.25F * guess->frequency * guess->duration * (estimate[OF_SPEED] + guess->speed);
    predict(paths, &trellis->wear, guess->duration, by_bit(paths->last_bit, space, mark),
            guess->frequency);
    paths->gain_variance += trellis->wear.gain;
    guess->heard = listen(guess, in, (int)(least_of(estimate[OF_TIME]) + 1024) - 1024,
                          (int)most_of(estimate[OF_TIME] + guess->duration) + 1);
    paths->score += weigh(guess, &trellis->wear);
}

// How far towards space the tone is over one bit's time around `time`: 0 if it changes just there.
LANEWISE float balance_around(const struct trellis *trellis, const float *tones, float time,
                              float duration)
{
    const int from = (int)(time - duration / 2 + 1024) - 1024;
    lanes offset = (lanes){0, 1, 2, 3, 4, 5, 6, 7} + ((float)from + 0.5F - time), sum = all(0);
    for (int at = from; (float)at < time + duration / 2; at += LANES, offset += LANES)
        sum += load(tones + at) * within(duration / 2 + 0.5F - magnitude(offset), 0, 1);
    return (sum_of(sum) / duration - trellis->tone_middle) / trellis->tone_swing;
}

LANEWISE void follow_level(struct guess *guess)
{
    const float recovery = 0.02F, learning = 0.02F;
    struct paths *paths = &guess->paths;
    const lanes full = by_bit(guess->bit, paths->amplitude[0], paths->amplitude[1]);
    const lanes error = guess->amplitude - paths->gain * full;
    const lanes lesson =
        learning * (paths->gain * error / guess->gain_weight + 0.2F * full * (paths->gain - 1));
    paths->amplitude[0] = within(paths->amplitude[0] + (1 - guess->bit) * lesson, 0.1F, 5);
    paths->amplitude[1] = within(paths->amplitude[1] + guess->bit * lesson, 0.1F, 5);
    const lanes share = paths->gain_variance / (paths->gain_variance + 0.002F);
    paths->gain += share * error / full;
    paths->gain = within(paths->gain + recovery * (1 - paths->gain), 0.02F, 4);
    paths->gain_variance *= 1 - share * guess->gain_weight;
}

// Corrects each path by what it heard, and moves it to the end of the bit.
LANEWISE void learn(const struct trellis *trellis, struct guess *guess, const float *tones,
                    float edge)
{
    struct paths *paths = &guess->paths;
    lanes *estimate = paths->estimate, corrections[ESTIMATES] = {0};
    const struct hearing *heard = &guess->heard;
    const lanes duration = guess->duration, power = power_of(heard->mean) + 1e-9F;
    const lanes clarity = 2 * duration * guess->amplitude * root(power);
    const lanes trust = RADIANS * RADIANS * clarity / (1 + 0.01F * clarity);

    VARIANCE(paths, OF_PHASE) += 0.1F * guess->jumped;
    observe(paths->covariance, corrections, OF_PHASE, angle_of(heard->mean), trust);

    const lanes leverage = guess->frequency * duration * duration * (1.0F / 12);
    const lanes drift =
        times_conjugate(heard->slope, heard->mean).im / (RADIANS * power * leverage);
    observe(paths->covariance, corrections, OF_SPEED, within(drift, -0.1F, 0.1F),
            0.3F * trust * guess->frequency * leverage);

    const lanes turn = guess->bit - paths->last_bit;
    const float balance = balance_around(trellis, tones, edge, duration[trellis->best]);
    observe(paths->covariance, corrections, OF_TIME,
            edge + 0.5F * duration * turn * within(all(balance), -1, 1) - estimate[OF_TIME],
            turn * turn * lesser(paths->gain, all(1)) * 16 / (duration * duration));

    const lanes speed = within(guess->speed + corrections[OF_SPEED], SLOWEST_SPEED, FASTEST_SPEED);
    const lanes acceleration =
        within(estimate[OF_ACCELERATION] + corrections[OF_ACCELERATION], -0.006F, 0.006F);
    estimate[OF_LENGTH] = within(estimate[OF_LENGTH] + corrections[OF_LENGTH],
                                 trellis->least_length, trellis->most_length);
    const lanes delay = duration * within(corrections[OF_TIME] / duration, -0.25F, 0.25F);
    const lanes rest = delay + estimate[OF_LENGTH] / speed - 0.5F * duration;
    estimate[OF_TIME] += 0.5F * duration + rest;
    estimate[OF_PHASE] = part_turn(guess->phase + within(corrections[OF_PHASE], -1, 1) +
                                   guess->frequency * rest * (speed + 0.5F * acceleration * rest));
    estimate[OF_SPEED] = within(speed + acceleration * rest, SLOWEST_SPEED, FASTEST_SPEED);
    estimate[OF_ACCELERATION] = acceleration * trellis->wear.acceleration_kept;
    paths->last_bit = guess->bit;
    follow_level(guess);
}

// Both of these structs are nothing but lanes, so they can be treated as arrays of them.
enum {
    PATH_FIELDS = sizeof(struct paths) / sizeof(lanes),
    GUESS_FIELDS = sizeof(struct guess) / sizeof(lanes),
};

// Lane n is reached from lanes n / 2 and n / 2 + 4, by the bit n % 2.
LANEWISE void branch(const struct paths *paths, struct guess *lower, struct guess *upper)
{
    UNROLLED
    for (int i = 0; i < PATH_FIELDS; i++) {
        const lanes field = ((const lanes *)paths)[i];
        ((lanes *)&lower->paths)[i] = SHUFFLE(field, field, 0, 0, 1, 1, 2, 2, 3, 3);
        ((lanes *)&upper->paths)[i] = SHUFFLE(field, field, 4, 4, 5, 5, 6, 6, 7, 7);
    }
    lower->bit = upper->bit = (lanes){0, 1, 0, 1, 0, 1, 0, 1};
}

LANEWISE void keep_the_better(struct guess *kept, const struct guess *other)
{
    const lane_mask is_worse = kept->paths.score < other->paths.score;
    for (int i = 0; i < GUESS_FIELDS; i++)
        ((lanes *)kept)[i] = choose(is_worse, ((const lanes *)other)[i], ((lanes *)kept)[i]);
}

// Counts scores and times from the best path's, which keeps them small, and lets none stray far.
LANEWISE void settle(struct trellis *trellis, const struct paths *paths)
{
    const float time = paths->estimate[OF_TIME][trellis->best];
    const float whole = (float)(int)time, reach = trellis->least_length / 2;
    trellis->paths = *paths;
    trellis->score += paths->score[trellis->best];
    trellis->origin += (int)time;
    trellis->paths.score = within(paths->score - paths->score[trellis->best], -1e4F, 0);
    trellis->paths.estimate[OF_TIME] =
        within(paths->estimate[OF_TIME], time - reach, time + reach) - whole;
}

static void advance(struct trellis *trellis, struct samples in, const float *tones,
                    enum bit_choice choice, struct trellis_step *step)
{
    const float edge = trellis->paths.estimate[OF_TIME][trellis->best];
    struct guess guesses[2], *kept = &guesses[0];
    if (choice == BIT_IS_DATA) {
        branch(&trellis->paths, &guesses[0], &guesses[1]);
    } else {
        guesses[0].paths = guesses[1].paths = trellis->paths;
        guesses[0].bit = all(choice == BIT_IS_1);
        guesses[1].bit = all(choice != BIT_IS_1);
    }
    for (int i = 0; i < 2; i++)
        extend(trellis, samples_from(in, trellis->origin), &guesses[i]);
    step->margins = guesses[0].paths.score - guesses[1].paths.score;
    step->evidence = most_of(guesses[0].paths.score) - most_of(guesses[1].paths.score);
    if (choice == BIT_IS_DATA)
        keep_the_better(kept, &guesses[1]);

    const float best_score = most_of(kept->paths.score);
    trellis->best = 0;
    for (unsigned lane = 1; lane < LANES; lane++)
        trellis->best = kept->paths.score[lane] == best_score ? lane : trellis->best;
    step->misfit =
        (kept->heard.energy / kept->duration - power_of(kept->heard.mean))[trellis->best];
    learn(trellis, kept, tones + trellis->origin, edge);
    settle(trellis, &kept->paths);
}
