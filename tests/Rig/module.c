/* A Modbus I/O module for the tests, served by libmodbus. Its terminals are a file, which the controller's process maps too.
 *
 *   module TERMINALS tcp     prints the loopback port that it listens on
 *   module TERMINALS rtu     prints the pseudo-terminal that it answers on, as unit 2
 *
 * The file holds 256 coils, 256 discrete inputs, 128 holding registers and 128 input registers. It ends with its input. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <modbus/modbus.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <termios.h>
#include <unistd.h>

/* Waits for a descriptor, or exits when the test closes standard input. */
static void await(int descriptor)
{
    struct pollfd watched[] = {{descriptor, POLLIN, 0}, {0, POLLIN, 0}};
    if (poll(watched, 2, -1) < 0 || watched[1].revents) exit(0);
}

static int serve_one(modbus_t *bus, modbus_mapping_t *terminals)
{
    uint8_t request[MODBUS_MAX_ADU_LENGTH];
    await(modbus_get_socket(bus));
    int length = modbus_receive(bus, request);
    return length > 0 ? modbus_reply(bus, request, length, terminals) : length;
}

int main(int count, char **arguments)
{
    if (count != 3) return 2;
    uint8_t *file = mmap(NULL, 1024, PROT_READ | PROT_WRITE, MAP_SHARED, open(arguments[1], O_RDWR), 0);
    modbus_mapping_t terminals = {
        .nb_bits = 256, .tab_bits = file, .nb_input_bits = 256, .tab_input_bits = file + 256,
        .nb_registers = 128, .tab_registers = (uint16_t *)(file + 512), .nb_input_registers = 128, .tab_input_registers = (uint16_t *)(file + 768),
    };
    setbuf(stdout, NULL);
    if (strcmp(arguments[2], "tcp") == 0) {
        modbus_t *bus = modbus_new_tcp("127.0.0.1", 0);
        int listener = modbus_tcp_listen(bus, 1);
        struct sockaddr_in address;
        getsockname(listener, (struct sockaddr *)&address, &(socklen_t){sizeof address});
        printf("%d\n", ntohs(address.sin_port));
        for (;;) {
            await(listener);
            modbus_tcp_accept(bus, &listener);
            while (serve_one(bus, &terminals) >= 0) {}
            modbus_close(bus);
        }
    }

    int master = posix_openpt(O_RDWR | O_NOCTTY);
    struct termios raw;
    if (grantpt(master) || unlockpt(master)) return 1;
    /* Holding the other end open keeps this one readable between the rig's runs. */
    int held = open(ptsname(master), O_RDWR | O_NOCTTY);
    tcgetattr(held, &raw);
    cfmakeraw(&raw);
    tcsetattr(held, TCSANOW, &raw);
    modbus_t *bus = modbus_new_rtu("unopened", 115200, 'N', 8, 1);
    modbus_set_slave(bus, 2);
    modbus_set_socket(bus, master);
    printf("%s\n", ptsname(master));
    for (;;) serve_one(bus, &terminals);
}
