/* The yardstick: the textbook method of characteristics on one pipe, with envelopes, written for the compiler to vectorise.
 * A reservoir feeds the pipe, and the valve at its end is shut from the first step.
 * Usage: baseline STEPS REPEATS B R HEAD FLOW. Prints the best time in seconds, the highest and lowest head at the valve, and the mean swing. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { NODES = 2000 };

static _Alignas(64) double heads[2][NODES], flows[2][NODES], highest[NODES], lowest[NODES];

static void step(const double *restrict h, const double *restrict q, double *restrict next_h, double *restrict next_q, double b, double r)
{
    const double per_2b = 0.5 / b;
    for (int i = 1; i < NODES - 1; i++) {
        double plus = h[i - 1] + q[i - 1] * (b - r * fabs(q[i - 1]));
        double minus = h[i + 1] - q[i + 1] * (b - r * fabs(q[i + 1]));
        double head = 0.5 * (plus + minus);
        next_h[i] = head;
        next_q[i] = (plus - minus) * per_2b;
        highest[i] = head > highest[i] ? head : highest[i];
        lowest[i] = head < lowest[i] ? head : lowest[i];
    }

    const int end = NODES - 1;
    next_h[0] = h[0];
    next_q[0] = (h[0] - h[1] + q[1] * (b - r * fabs(q[1]))) / b;
    next_h[end] = h[end - 1] + q[end - 1] * (b - r * fabs(q[end - 1]));
    next_q[end] = 0;
    highest[end] = fmax(highest[end], next_h[end]);
    lowest[end] = fmin(lowest[end], next_h[end]);
}

static double now(void)
{
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char **words)
{
    if (count != 7) {
        fputs("usage: baseline STEPS REPEATS B R HEAD FLOW\n", stderr);
        return 2;
    }

    const int steps = atoi(words[1]), repeats = atoi(words[2]);
    const double b = atof(words[3]), r = atof(words[4]), head = atof(words[5]), flow = atof(words[6]);
    double best = 1e30;
    for (int repeat = 0; repeat < repeats; repeat++) {
        for (int i = 0; i < NODES; i++) {
            heads[0][i] = highest[i] = lowest[i] = head - i * r * flow * flow;
            flows[0][i] = flow;
        }

        double start = now();
        for (int n = 0; n < steps; n++) {
            step(heads[n & 1], flows[n & 1], heads[~n & 1], flows[~n & 1], b, r);
        }

        best = fmin(best, now() - start);
    }

    /* Reading every envelope keeps the compiler from dropping them. */
    double sum = 0;
    for (int i = 0; i < NODES; i++) {
        sum += highest[i] - lowest[i];
    }

    printf("%.9f %.6f %.6f %.6f\n", best, highest[NODES - 1], lowest[NODES - 1], sum / NODES);
    return 0;
}
