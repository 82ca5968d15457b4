/* The commands that need no daemon. argv[0] is the command's name; each returns an exit_code. */
#ifndef SERVER_CLI_COMMANDS_H
#define SERVER_CLI_COMMANDS_H

int index_main(int argc, char **argv);
int scan_main(int argc, char **argv);

#endif
