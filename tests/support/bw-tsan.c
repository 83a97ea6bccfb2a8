/* SPDX-License-Identifier: GPL-3.0-or-later */

/* GLib locks with futexes, which ThreadSanitizer cannot see. Preloaded, this tells it of each way
 * in which GLib hands data from one thread to another. */

#include <dlfcn.h>
#include <gio/gio.h>

void __tsan_acquire (void *address) __attribute__ ((weak));
void __tsan_release (void *address) __attribute__ ((weak));

#define REAL(name) ((__typeof__ (&(name))) dlsym (RTLD_NEXT, #name))

static void
acquire (const volatile void *address)
{
  if (__tsan_acquire != NULL)
    __tsan_acquire ((void *) address);
}

static void
release (const volatile void *address)
{
  if (__tsan_release != NULL)
    __tsan_release ((void *) address);
}

void
g_mutex_lock (GMutex *mutex)
{
  REAL (g_mutex_lock) (mutex);
  acquire (mutex);
}

void
g_mutex_unlock (GMutex *mutex)
{
  release (mutex);
  REAL (g_mutex_unlock) (mutex);
}

gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  release (mutex);

  const gboolean signalled = REAL (g_cond_wait_until) (cond, mutex, end_time);

  acquire (mutex);
  return signalled;
}

gpointer
g_once_impl (GOnce *once, GThreadFunc func, gpointer arg)
{
  gpointer result = REAL (g_once_impl) (once, func, arg);

  acquire (&once->status);
  release (&once->status);
  return result;
}

static _Thread_local GDestroyNotify box_clear;

static void
clear_box (gpointer box)
{
  acquire (box);
  box_clear (box);
}

void
g_atomic_rc_box_release_full (gpointer mem_block, GDestroyNotify clear_func)
{
  release (mem_block);
  box_clear = clear_func;
  REAL (g_atomic_rc_box_release_full) (mem_block, clear_func != NULL ? clear_box : NULL);
}

static void
call_back (GObject *object, GAsyncResult *result, gpointer data)
{
  acquire (result);
  ((GAsyncReadyCallback) g_object_get_data (G_OBJECT (result), "tsan-callback")) (object, result,
                                                                                  data);
  release (result);
}

static void
acquire_task (gpointer unused, GObject *task)
{
  acquire (task);
}

GTask *
g_task_new (gpointer source_object, GCancellable *cancellable, GAsyncReadyCallback callback,
            gpointer callback_data)
{
  GTask *task = REAL (g_task_new) (source_object, cancellable, callback != NULL ? call_back : NULL,
                                   callback_data);

  g_object_set_data (G_OBJECT (task), "tsan-callback", (gpointer) callback);
  g_object_weak_ref (G_OBJECT (task), acquire_task, NULL);
  return task;
}

static void
work (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  acquire (task);
  ((GTaskThreadFunc) g_object_get_data (G_OBJECT (task), "tsan-work")) (task, object, data,
                                                                        cancellable);
  release (task);
}

void
g_task_run_in_thread (GTask *task, GTaskThreadFunc task_func)
{
  g_object_set_data (G_OBJECT (task), "tsan-work", (gpointer) task_func);
  release (task);
  REAL (g_task_run_in_thread) (task, work);
}

/* The pool of loads is given tasks, asks each first whether it is cancelled, and returns a truth.
 */
gboolean
g_thread_pool_push (GThreadPool *pool, gpointer data, GError **error)
{
  release (data);
  return REAL (g_thread_pool_push) (pool, data, error);
}

gboolean
g_task_return_error_if_cancelled (GTask *task)
{
  acquire (task);
  return REAL (g_task_return_error_if_cancelled) (task);
}

void
g_task_return_boolean (GTask *task, gboolean result)
{
  release (task);
  REAL (g_task_return_boolean) (task, result);
}
