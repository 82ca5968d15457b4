#include "server/http/listener.h"

#include <fcntl.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/http/exchange.h"
#include "server/settings/text_file.h"

/* Half of a connection's memory is what one read can take. The library clears all of it more than
 * once for each request, so more would slow small requests for little gain on large ones. */
#define CONNECTION_MEMORY ((size_t)256 << 10)
#define STACK_SIZE ((size_t)4 << 20)

/* Connections past --max-connections that are still accepted, to be told so. */
enum { SURPLUS_CONNECTIONS = 64 };

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

static gnutls_datum_t datum_of(char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, (unsigned)strlen(text)};
}

/* libmicrohttpd would only say that it failed. */
static int try_credentials(listener *door)
{
    gnutls_certificate_credentials_t credentials;
    int status = gnutls_certificate_allocate_credentials(&credentials);
    if (status < 0)
        return status;
    gnutls_datum_t certificate = datum_of(door->certificate), key = datum_of(door->key);
    status =
        gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return status;
}

static bool read_credentials(listener *door, const settings *given, problem *refusal)
{
    if (!(door->certificate = text_file_read("--tls-cert", given->tls_cert, refusal)) ||
        !(door->key = text_file_read("--tls-key", given->tls_key, refusal)))
        return false;
    int status = try_credentials(door);
    return status >= 0 ||
           problem_set(refusal, 500, "invalid_certificate",
                       "--tls-cert %s and --tls-key %s must be a certificate and its unencrypted "
                       "key, in PEM: %s",
                       given->tls_cert, given->tls_key, gnutls_strerror(status));
}

bool listener_open(listener *door, const settings *given, problem *refusal)
{
    *door = (listener){.socket = -1};
    return (!given->tls_cert || read_credentials(door, given, refusal)) &&
           address_listen(&given->listen, &door->socket, &door->bound, refusal);
}

static void note_connection(void *context, struct MHD_Connection *connection, void **client,
                            enum MHD_ConnectionNotificationCode event)
{
    service *running = context;
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
        peers_remove(&running->clients, *client);
        return;
    }
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    *client = peers_add(
        &running->clients, socket,
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
    if (!*client)
        shutdown(socket, SHUT_RDWR);
}

bool listener_start(listener *door, service *running, problem *refusal)
{
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (door->key ? MHD_USE_TLS : 0);
    intptr_t connections = (intptr_t)running->given->max_connections + SURPLUS_CONNECTIONS;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, door->socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, connections, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, STACK_SIZE, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)note_connection, running},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)exchange_new, running},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)exchange_end, running},
        /* Without TLS, the list ends here. */
        {door->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, door->key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, door->certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    fcntl(door->socket, F_SETFL, O_NONBLOCK);
    door->daemon = MHD_start_daemon(flags, 0, NULL, NULL, exchange_advance, running,
                                    MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    return door->daemon ||
           problem_set(refusal, 500, "cannot_listen", "The HTTP server cannot be started on %s.",
                       address_show(&door->bound).text);
}

void listener_refuse_newcomers(listener *door)
{
    door->refusing = MHD_quiesce_daemon(door->daemon) != MHD_INVALID_SOCKET;
    for (int waiting = 0; waiting < SOMAXCONN; waiting++) {
        struct sockaddr_storage from;
        socklen_t size = sizeof from;
        int accepted = accept4(door->socket, (struct sockaddr *)&from, &size, SOCK_CLOEXEC);
        if (accepted < 0)
            break;
        MHD_add_connection(door->daemon, accepted, (struct sockaddr *)&from, size);
    }
    /* The library's thread may still be polling the socket, so it is closed only at the end. */
    shutdown(door->socket, SHUT_RDWR);
}

void listener_close(listener *door)
{
    if (door->daemon)
        MHD_stop_daemon(door->daemon);
    if (door->socket >= 0 && (!door->daemon || door->refusing))
        close(door->socket);
    free(door->certificate);
    free(door->key);
}
