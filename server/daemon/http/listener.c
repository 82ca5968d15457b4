#include "server/daemon/http/listener.h"

#include <fcntl.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/daemon/http/exchange.h"
#include "server/daemon/http/head.h"
#include "server/daemon/log/log.h"
#include "server/settings/text_file.h"

/* Half of a connection's memory is what one read can take. The library clears all of it more than
 * once for each request, so more would slow small requests for little gain on large ones. */
#define CONNECTION_MEMORY ((size_t)256 << 10)
#define STACK_SIZE ((size_t)4 << 20)

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

static gnutls_datum_t datum_of(char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, (unsigned)strlen(text)};
}

/* libmicrohttpd would only say that it failed. */
static int try_credentials(http_listener *listener)
{
    gnutls_certificate_credentials_t credentials;
    int status = gnutls_certificate_allocate_credentials(&credentials);
    if (status < 0)
        return status;
    gnutls_datum_t certificate = datum_of(listener->certificate), key = datum_of(listener->key);
    status =
        gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return status;
}

static bool read_credentials(http_listener *listener, const daemon_settings *settings,
                             problem *refusal)
{
    if (!(listener->certificate = text_file_read("--tls-cert", settings->tls_cert, refusal)) ||
        !(listener->key = text_file_read("--tls-key", settings->tls_key, refusal)))
        return false;
    int status = try_credentials(listener);
    return status >= 0 ||
           problem_set(refusal, 500, "invalid_certificate",
                       "--tls-cert %s and --tls-key %s must be a certificate and its unencrypted "
                       "key, in PEM: %s",
                       settings->tls_cert, settings->tls_key, gnutls_strerror(status));
}

bool listener_open(http_listener *listener, const daemon_settings *settings, problem *refusal)
{
    *listener = (http_listener){.socket = -1};
    return (!settings->tls_cert || read_credentials(listener, settings, refusal)) &&
           address_listen(&settings->listen, &listener->socket, &listener->bound, refusal);
}

static void note_connection(void *context, struct MHD_Connection *connection, void **client,
                            enum MHD_ConnectionNotificationCode event)
{
    daemon_service *service = context;
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
        exchange_end_abandoned(*client);
        peers_remove(&service->clients, *client);
        return;
    }
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    *client = peers_add(
        &service->clients, socket,
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
    if (!*client)
        shutdown(socket, SHUT_RDWR);
}

/* The daemon decodes its own copy of the URL. Some versions of the library, if they decoded theirs,
 * would refuse a %00 in their own words. */
static size_t leave_escaped(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context, (void)connection;
    return strlen(text);
}

bool listener_start(http_listener *listener, daemon_service *service, problem *refusal)
{
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (listener->key ? MHD_USE_TLS : 0);
    intptr_t connections =
        (intptr_t)(service->settings->max_connections + service->settings->surplus_connections);
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener->socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, connections, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, STACK_SIZE, NULL},
        /* From 1.0 this sets MHD_OPTION_CLIENT_DISCIPLINE_LVL, a name that older headers lack.
         * Before, it would refuse none of the lines that matter. */
        {MHD_OPTION_STRICT_FOR_CLIENT, head_library_can_be_strict(), NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_escaped, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)note_connection, service},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)exchange_new, service},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)exchange_end, service},
        /* Without TLS, the list ends here. */
        {listener->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, listener->key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, listener->certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    log_message("info", "HTTP is read by libmicrohttpd %s.", MHD_get_version());
    fcntl(listener->socket, F_SETFL, O_NONBLOCK);
    listener->daemon = MHD_start_daemon(flags, 0, NULL, NULL, exchange_advance, service,
                                        MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    return listener->daemon ||
           problem_set(refusal, 500, "cannot_listen", "The HTTP server cannot be started on %s.",
                       address_show(&listener->bound).text);
}

void listener_refuse_newcomers(http_listener *listener)
{
    listener->refusing = MHD_quiesce_daemon(listener->daemon) != MHD_INVALID_SOCKET;
    for (int waiting = 0; waiting < SOMAXCONN; waiting++) {
        struct sockaddr_storage from;
        socklen_t size = sizeof from;
        int accepted = accept4(listener->socket, (struct sockaddr *)&from, &size, SOCK_CLOEXEC);
        if (accepted < 0)
            break;
        MHD_add_connection(listener->daemon, accepted, (struct sockaddr *)&from, size);
    }
    /* The library's thread may still be polling the socket, so it is closed only at the end. */
    shutdown(listener->socket, SHUT_RDWR);
}

void listener_close(http_listener *listener)
{
    if (listener->daemon)
        MHD_stop_daemon(listener->daemon);
    if (listener->socket >= 0 && (!listener->daemon || listener->refusing))
        close(listener->socket);
    free(listener->certificate);
    free(listener->key);
}
