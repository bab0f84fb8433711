// Complex numbers. C's own are optional, and their functions live in libm.
#pragma once

struct phasor {
    double re, im;
};

static inline struct phasor phasor_plus(struct phasor a, struct phasor b)
{
    return (struct phasor){a.re + b.re, a.im + b.im};
}

static inline struct phasor phasor_minus(struct phasor a, struct phasor b)
{
    return (struct phasor){a.re - b.re, a.im - b.im};
}

static inline struct phasor phasor_times(struct phasor a, struct phasor b)
{
    return (struct phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline struct phasor phasor_scaled(struct phasor z, double factor)
{
    return (struct phasor){z.re * factor, z.im * factor};
}

static inline struct phasor phasor_conjugate(struct phasor z)
{
    return (struct phasor){z.re, -z.im};
}

static inline double phasor_power(struct phasor z)
{
    return z.re * z.re + z.im * z.im;
}
