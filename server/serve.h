/* The commands `serve` and `health`. argv[0] is the command's name. They return the exit code:
 * 0 on success, 1 on failure, 2 on wrong usage. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

int serve_main(int argc, char **argv);

/* Asks /readyz of the daemon that the same settings would start. */
int health_main(int argc, char **argv);

#endif
