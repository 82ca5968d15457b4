/* The life of the daemon: start, serve, drain, stop. */
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/commands.h"
#include "server/http/listener.h"
#include "server/references/start_up.h"
#include "server/settings/quantity.h"
#include "server/work/clock.h"

#define TICK (100 * MILLISECOND)
#define SHORT_TICK (2 * MILLISECOND)

/* References that load within this time are ready for the very first request. */
#define HEAD_START (250 * MILLISECOND)

/* How long cancelled builds get to unwind, before the process ends without them. */
#define UNWINDING (3 * SECOND)

static void print_help(void)
{
    puts("Usage: telltale serve [OPTION]...\n\n"
         "Answers over HTTP. Given no reference, it serves the examples paper and lambda.\n");
    settings_print_help(stdout);
    puts(
        "\nSPEC is FILE[,FILE...][,alphabet=A][,strands=both|forward][,engine=auto|dawg|compact].\n"
        "Sizes take K, M or G; a limit of 0 on a body or an answer means none.\n"
        "A setting comes from its flag, else from a variable such as TELLTALE_MAX_BODY, else from\n"
        "the --config file, such as {\"max-body\": \"1G\"}.\n\n"
        "Examples:\n"
        "  telltale serve --reference k12=k12.fa.gz\n"
        "  telltale serve --references /srv/genomes --listen 0.0.0.0:8080 --api-key-file keys\n\n"
        "Exit codes: 0 stopped by SIGTERM or SIGINT, 1 failure, 2 wrong usage.");
}

static sigset_t stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    return signals;
}

/* Before any thread starts, so that only the main one hears signals. */
static void prepare_process(void)
{
    sigset_t signals = stop_signals();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    /* Left to itself, glibc raises these thresholds after each large block, and every connection's
     * heap then keeps tens of megabytes that the budget knows nothing of. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
    mallopt(M_ARENA_MAX, 4);
}

/* Lets `time` pass, and watches the clients. False if a signal to stop came. */
static bool tick(service *running, uint64_t time)
{
    sigset_t signals = stop_signals();
    struct timespec timeout = clock_timespec(time);
    bool signalled = sigtimedwait(&signals, NULL, &timeout) > 0;
    peers_watch(&running->clients);
    return !signalled;
}

/* Ticks for as long as `goes_on` and `time` allow. False if a signal to stop came. */
static bool tick_while(service *running, bool (*goes_on)(service *), uint64_t time)
{
    for (uint64_t end = clock_now() + time; goes_on(running) && clock_now() < end;)
        if (!tick(running, SHORT_TICK))
            return false;
    return true;
}

static bool is_building(service *running)
{
    return running->background > 0;
}

static bool is_serving(service *running)
{
    return !running->load_failed;
}

static bool has_work(service *running)
{
    peer_census census = peers_census(&running->clients);
    return census.in_request + census.lately_active > 0 ||
           (running->loaded && is_building(running));
}

static void announce(const service *running, const listener *door)
{
    const settings *given = running->given;
    const char *scheme = given->tls_cert ? "https" : "http";
    const reference_source *first = running->start_up.first;
    while (first && first->hidden)
        first = first->next;
    address inside = address_from_inside(&door->bound);
    printf("Listening on %s://%s\n", scheme, address_show(&door->bound).text);
    printf("Try: curl %s", given->api_key_file ? "-H \"Authorization: Bearer $KEY\" " : "");
    if (first)
        printf("--data-binary %s ", strcmp(first->name, "paper") == 0 ? "abaab" : "@sample.fa");
    printf("%s://%s/v1/references", scheme, address_show(&inside).text);
    if (first)
        printf("/%s/occurrences", first->name);
    putchar('\n');
    fflush(stdout);
}

static void log_start(const service *running, const listener *door)
{
    const settings *given = running->given;
    log_message("info", "Telltale %s is at %s. Threads: %u. Memory budget: %s.", tt_version(),
                address_show(&door->bound).text, running->host.workers.slots,
                size_text(running->host.memory.total).text);
    if (!address_is_loopback(&door->bound) && !given->api_key_file)
        log_message("warning", "Listening beyond loopback with no key: anyone who reaches this "
                               "address can query the references. Give --api-key-file.");
}

/* A second signal cuts it short. */
static void drain(service *running, listener *door)
{
    const settings *given = running->given;
    log_message("info", "Draining.");
    running->draining = true;
    if (!tick_while(running, is_serving, given->drain_delay))
        return;
    listener_refuse_newcomers(door);
    if (tick_while(running, has_work, given->drain_timeout) && has_work(running))
        log_message("warning", "Work that outlasted --drain-timeout is cancelled.");
}

static bool serve(service *running, listener *door, problem *refusal)
{
    if (!listener_open(door, running->given, refusal) || !start_up_begin(running, refusal))
        return false;
    if (!tick_while(running, is_building, HEAD_START) || !is_serving(running))
        return true;
    if (!listener_start(door, running, refusal))
        return false;
    log_start(running, door);
    announce(running, door);
    while (is_serving(running) && tick(running, TICK))
        continue;
    if (is_serving(running))
        drain(running, door);
    return true;
}

static exit_code run(const settings *given)
{
    service *running;
    problem refusal;
    if (!service_new(given, &running, &refusal)) {
        log_message("error", "%s", refusal.detail);
        return strcmp(refusal.code, "invalid_setting") == 0 ? EXIT_USAGE : EXIT_FAILED;
    }
    listener door;
    bool served = serve(running, &door, &refusal);
    if (!served)
        log_message("error", "%s", refusal.detail);
    running->host.stopping = true;
    listener_close(&door);
    tick_while(running, is_building, UNWINDING);
    exit_code code = served && !running->load_failed ? EXIT_DONE : EXIT_FAILED;
    if (is_building(running))
        _exit((int)code);
    service_free(running);
    return code;
}

exit_code serve_main(int argc, char **argv)
{
    settings given;
    problem refusal;
    exit_code code = EXIT_DONE;
    if (!settings_read(&given, argc, argv, environ, &refusal)) {
        fprintf(stderr, "telltale serve: %s\n'telltale serve --help' lists the settings.\n",
                refusal.detail);
        code = EXIT_USAGE;
    } else if (given.help) {
        print_help();
    } else {
        prepare_process();
        log_choose(given.log_format);
        if (given.strangers[0])
            log_message("warning", "Ignored, as not among the settings: %s.", given.strangers);
        code = run(&given);
    }
    settings_free(&given);
    return code;
}
