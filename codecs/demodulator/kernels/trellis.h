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
    lanes amplitude; // the likeliest
    lanes surprise;  // by how much the one heard exceeded the expected one
    lanes gain_step; // for each unit of that
    lanes jumped;    // 1 where a jump of the phase explains it better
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

// How deep in a dropout a path believes itself to be, from 0 to 0.8.
LANEWISE lanes fade_of(const struct paths *paths)
{
    return greater(0.8F - paths->gain, all(0));
}

// The part of what was heard that is in phase; where the phase is unsure, all of it.
LANEWISE lanes in_phase_part(struct complex_lanes mean, lanes strength, lanes sureness)
{
    struct complex_lanes pull = scaled(mean, strength);
    pull.re += sureness;
    return (root(power_of(pull)) - sureness) / strength;
}

// Finds the likeliest amplitude, and returns what that change from the expected one costs. A sudden
// change, as at the edge of a dropout, has a fixed price, lower within one, and unsettles the gain.
LANEWISE lanes fit_amplitude(struct guess *guess, const struct wear *wear, lanes sureness)
{
    const float ripple = 0.001F; // a variance, from bit to bit
    struct paths *paths = &guess->paths;
    const lanes precision = 2 * guess->duration, noise = 1 / precision;
    const lanes full = by_bit(guess->bit, paths->amplitude[0], paths->amplitude[1]);
    const lanes expected = paths->gain * full, fade = fade_of(paths);
    const lanes surprise =
        in_phase_part(guess->heard.mean, (expected + 0.3F) * precision, sureness) - expected;
    const lanes usual = paths->gain_variance + wear->gain + 0.04F * fade * paths->gain;
    const lanes fixed = ripple * expected * expected, square = surprise * surprise;
    const lanes price = wear->cost_of_dropout * within(1 - 2 * fade, 0.3F, 1);
    const lane_mask is_sudden = square > (2 * price + 2.5F) * (full * full * usual + fixed + noise);
    paths->gain_variance = choose(is_sudden, square / (full * full), usual);

    const lanes spread = full * full * paths->gain_variance + fixed;
    const lanes weight = 1 / (spread + noise);
    guess->amplitude = greater(expected + spread * weight * surprise, all(0.02F));
    guess->gain_step = paths->gain_variance * full * weight;
    guess->surprise = surprise;
    const lanes change = guess->amplitude - expected;
    return 0.5F * (change * change / spread + logarithm(1 + spread * precision)) +
           only(is_sudden, price);
}

// The log likelihood of what was heard, given a normal amplitude and a von Mises phase. A jump to
// any other phase and amplitude is dear, but never ruled out.
LANEWISE lanes weigh(struct guess *guess, const struct wear *wear)
{
    const float least_phase_variance = 0.02F, cost_of_jump = 25; // radians squared; nats
    const struct complex_lanes mean = guess->heard.mean;
    const lanes variance = greater(VARIANCE(&guess->paths, OF_PHASE), all(0));
    const lanes sureness = 1 / (RADIANS * RADIANS * variance + least_phase_variance);
    const lanes cost = fit_amplitude(guess, wear, sureness);
    const lanes strength = 2 * guess->duration * guess->amplitude;
    struct complex_lanes pull = scaled(mean, strength);
    pull.re += sureness;
    const lanes steady = log_bessel_ratio(power_of(pull), sureness * sureness) -
                         0.5F * strength * guess->amplitude - cost;
    const lanes jumped = guess->duration * power_of(mean) - cost_of_jump;
    const lanes size = root(power_of(mean));
    guess->jumped = only(jumped > steady, all(1));
    guess->surprise += guess->jumped * (size - guess->amplitude);
    guess->amplitude = by_bit(guess->jumped, guess->amplitude, size);
    return greater(steady, jumped) + guess->duration - guess->heard.energy;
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

// The gain follows quickly, and each tone's own amplitude slowly.
LANEWISE void follow_level(struct guess *guess)
{
    const float recovery = 0.02F, learning = 0.02F;
    struct paths *paths = &guess->paths;
    const lanes full = by_bit(guess->bit, paths->amplitude[0], paths->amplitude[1]);
    const lanes lesson = learning * (paths->gain * within(guess->surprise, -0.7F, 0.7F) +
                                     0.1F * full * (paths->gain - 1));
    paths->amplitude[0] = within(paths->amplitude[0] + (1 - guess->bit) * lesson, 0.1F, 5);
    paths->amplitude[1] = within(paths->amplitude[1] + guess->bit * lesson, 0.1F, 5);
    paths->gain += guess->gain_step * guess->surprise;
    paths->gain = within(paths->gain + recovery * (1 - paths->gain), 0.01F, 4);
    paths->gain_variance *= 1 - guess->gain_step * full;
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

// After a close call, the bits to come must not count against the loser for the winner's phase. So
// the phase is made less sure, most of all in a dropout, where every call is close.
LANEWISE void keep_the_better(struct guess *kept, const struct guess *other)
{
    const lanes margin = kept->paths.score - other->paths.score,
                apart = part_turn(kept->phase - other->phase);
    const lane_mask is_worse = margin < 0;
    for (int i = 0; i < GUESS_FIELDS; i++)
        ((lanes *)kept)[i] = choose(is_worse, ((const lanes *)other)[i], ((lanes *)kept)[i]);
    const lanes closeness = 1 / (1 + 0.15F * margin * margin);
    VARIANCE(&kept->paths, OF_PHASE) +=
        (0.1F + 5 * fade_of(&kept->paths)) * closeness * closeness * apart * apart;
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
    step->fade = fade_of(&kept->paths)[trellis->best];
    settle(trellis, &kept->paths);
}
