/* The PumpController design core, for C. MIT licence.
 *
 * Values are SI, except temperatures (degrees Celsius) and shaft speeds (rpm). A share is a fraction: 0.15 is 15 %.
 * Every function returns a pc_status and may be called from any thread. None keeps a pointer, and there is nothing to free.
 * On failure the outputs are left as they were. `message` may be NULL.
 */
#ifndef PUMPDESIGN_H
#define PUMPDESIGN_H

#ifdef __cplusplus
extern "C" {
#endif

#define PC_INTERFACE_VERSION 1

enum pc_status {
    PC_OK = 0,
    PC_BAD_INPUT = 1, /* A NULL pointer, an unknown name, a value out of range, or no solution. */
    PC_NO_ROOM = 2,   /* The results do not fit. */
    PC_INTERNAL = 3   /* A fault in the library. */
};

/* Why a call failed, or after PC_OK any warning, else "". UTF-8, always terminated. */
typedef struct { char text[256]; } pc_message;

/* `fittings` is the share added to friction for minor losses. */
typedef struct { double bore_m, length_m, roughness_m, fittings; } pc_pipe;

typedef struct { double flow_m3s, head_m; } pc_point;

/* A named input or result. A list repeats its key, and yes or no is 1 or 0. */
typedef struct { char key[32]; double value; } pc_value;

/* The PC_INTERFACE_VERSION that the library was built with. */
int pc_interface_version(void);

/* Darcy-Weisbach with Colebrook's factor, signed as the flow is. */
int pc_head_loss(const pc_pipe *pipe, double flow_m3s, double temperature_c, double *loss_m, pc_message *message);

/* The total flow and the head of like pumps in parallel on one main. `curve` holds one pump's points, by rising flow. */
int pc_pump_duty(const pc_point *curve, int points, int pumps, double static_head_m, const pc_pipe *pipe,
                 double temperature_c, pc_point *duty, pc_message *message);

/* `water_above_m` is the water level above the pump: negative for a suction lift. */
int pc_npsh_available(double altitude_m, double temperature_c, double water_above_m, double suction_loss_m,
                      double *npsh_m, pc_message *message);

/* Any method of `pumpctl calc`, with the keys that `pumpctl calc METHOD --help` lists.
 * `count` receives the number of results, even with PC_NO_ROOM. */
int pc_calc(const char *method, const pc_value *inputs, int input_count, pc_value *results, int capacity, int *count,
            pc_message *message);

/* The name of each method, from index 0 until PC_BAD_INPUT. 32 bytes hold any name. */
int pc_method_name(int index, char *name, int capacity, pc_message *message);

#ifdef __cplusplus
}
#endif

#endif
