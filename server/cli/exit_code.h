/* What the process tells its parent. */
#ifndef SERVER_CLI_EXIT_CODE_H
#define SERVER_CLI_EXIT_CODE_H

typedef enum exit_code {
    EXIT_DONE = 0,
    EXIT_FAILED = 1, /* bad input, a file that cannot be read or written, too little memory */
    EXIT_USAGE = 2,  /* the command line is wrong */
} exit_code;

#define EXIT_CODE_HELP "Exit codes: 0 success, 1 failure, 2 wrong usage."

#endif
