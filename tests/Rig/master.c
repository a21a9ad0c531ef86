/* A Modbus TCP master for the tests, on libmodbus.
 *
 *   master PORT FUNCTION ADDRESS COUNT     prints the registers that function 3 or 4 gives, or why it or function 6 failed */
#include <errno.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    if (count != 5) return 2;
    int function = atoi(arguments[2]), address = atoi(arguments[3]), wanted = atoi(arguments[4]);
    uint16_t registers[MODBUS_MAX_READ_REGISTERS];
    modbus_t *bus = modbus_new_tcp("127.0.0.1", atoi(arguments[1]));
    modbus_set_response_timeout(bus, 30, 0);
    int got = modbus_connect(bus) < 0 ? -1
        : function == 3 ? modbus_read_registers(bus, address, wanted, registers)
        : function == 4 ? modbus_read_input_registers(bus, address, wanted, registers)
        : modbus_write_register(bus, address, 1);
    if (got < 0) printf("%s", modbus_strerror(errno));
    for (int i = 0; i < got; i++) printf("%04X", registers[i]);
    return 0;
}
