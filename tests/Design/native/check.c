/* Calls every function of pumpdesign.h, rightly and wrongly. Prints each check that fails, and exits with their number. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "pumpdesign.h"

static int failures;
static pc_message message;
static const pc_pipe bouira = {0.25, 3400, 0.4e-3, 0.15};

#define CHECK(holds) do { if (!(holds)) { failures++; printf("line %d: %s (%s)\n", __LINE__, #holds, message.text); } } while (0)
#define NEAR(value, wanted) CHECK(fabs((value) - (wanted)) <= 0.003 * fabs(wanted))

static void *from_a_thread(void *loss_m)
{
    for (int i = 0; i < 2000; i++) pc_head_loss(&bouira, 0.05, 20, loss_m, NULL);
    return NULL;
}

static void typed_functions(void)
{
    const pc_point curve[] = {{0, 135}, {0.02, 131}, {0.0458, 106.01}, {0.0482, 97.07}, {0.0503, 89.45}};
    double value = 0;
    pc_point duty = {0, 0};

    CHECK(pc_head_loss(&bouira, 0.05, 20, &value, &message) == PC_OK && message.text[0] == 0);
    NEAR(value, 18.95);
    CHECK(pc_pump_duty(curve, 5, 1, 77.7, &bouira, 20, &duty, &message) == PC_OK);
    NEAR(duty.flow_m3s, 0.04859);
    NEAR(duty.head_m, 95.63);
    CHECK(pc_npsh_available(0, 20, 3, 0.1, &value, &message) == PC_OK);
    NEAR(value, 13.01);

    value = -1;
    CHECK(pc_head_loss(&bouira, NAN, 20, &value, &message) == PC_BAD_INPUT && value == -1 && strstr(message.text, "flow"));
    CHECK(pc_head_loss(NULL, 0.05, 20, &value, NULL) == PC_BAD_INPUT);
    CHECK(pc_head_loss(&bouira, 0.05, 20, NULL, NULL) == PC_BAD_INPUT);
    CHECK(pc_pump_duty(curve, 5, 1, 200, &bouira, 20, &duty, &message) == PC_BAD_INPUT && strstr(message.text, "shut-off"));
    CHECK(pc_pump_duty(curve, -1, 1, 77.7, &bouira, 20, &duty, &message) == PC_BAD_INPUT);
    CHECK(pc_pump_duty(NULL, 5, 1, 77.7, &bouira, 20, &duty, &message) == PC_BAD_INPUT);
    CHECK(pc_pump_duty(curve, 5, 0, 77.7, &bouira, 20, &duty, &message) == PC_BAD_INPUT);
    CHECK(pc_npsh_available(0, 150, 3, 0.1, &value, &message) == PC_BAD_INPUT);
}

static void methods_by_name(void)
{
    const pc_value stop[] = {{"wave_speed", 1116.821}, {"velocity", 0.88}, {"static_head", 47.7}};
    const pc_value list[] = {{"lengths", 10}, {"lengths", 20}, {"prices", 3}, {"prices", 5}};
    pc_value results[64], unterminated;
    char name[32], long_name[600];
    int count = 0, index = 0;

    CHECK(pc_calc("joukowsky", stop, 3, results, 64, &count, &message) == PC_OK && count == 3 && strstr(message.text, "separate"));
    CHECK(strcmp(results[0].key, "surge") == 0);
    NEAR(results[0].value, 100.18);
    CHECK(pc_calc("investment", list, 4, results, 64, &count, &message) == PC_OK && results[0].value == 130);
    CHECK(pc_calc("joukowsky", stop, 3, results, 1, &count, &message) == PC_NO_ROOM && count == 3);
    CHECK(pc_calc("joukowsky", stop, 1, results, 64, &count, &message) == PC_BAD_INPUT && strstr(message.text, "velocity"));
    CHECK(pc_calc(NULL, stop, 3, results, 64, &count, &message) == PC_BAD_INPUT);

    memset(&unterminated, 'x', sizeof unterminated);
    CHECK(pc_calc("joukowsky", &unterminated, 1, results, 64, &count, &message) == PC_BAD_INPUT);
    memset(long_name, 'y', sizeof long_name - 1);
    long_name[sizeof long_name - 1] = 0;
    CHECK(pc_calc(long_name, NULL, 0, results, 64, &count, &message) == PC_BAD_INPUT && strlen(message.text) == 255);

    /* Asking what a method needs runs its example, so this runs every method in native code. */
    for (; pc_method_name(index, name, sizeof name, &message) == PC_OK; index++)
        CHECK(pc_calc(name, NULL, 0, results, 64, &count, &message) == PC_BAD_INPUT && strstr(message.text, " needs "));
    printf("%d methods\n", index);
    CHECK(pc_method_name(0, name, 2, &message) == PC_NO_ROOM);
}

int main(void)
{
    pthread_t threads[4];
    double losses_m[4] = {0};

    CHECK(pc_interface_version() == PC_INTERFACE_VERSION);
    typed_functions();
    methods_by_name();
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, from_a_thread, &losses_m[i]);
    for (int i = 0; i < 4; i++) {
        pthread_join(threads[i], NULL);
        NEAR(losses_m[i], 18.95);
    }
    return failures;
}
