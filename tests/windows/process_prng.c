/* Rust's standard library draws random bytes from bcryptprimitives.dll, which Debian 12's Wine lacks.
   This stands in for that library, by the older call of Windows that does the same. */

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
