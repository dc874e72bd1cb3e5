/* Eight decimal digits at a time. */
#ifndef TABLE_NUMBER_DIGITS_H
#define TABLE_NUMBER_DIGITS_H

#include <stdint.h>
#include <string.h>

/* The digits of a number below 10^8, one in each byte, with the first in the lowest. Each round
 * divides all parts at once, by a product that is exact for parts of that size. */
static inline uint64_t spread_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = fours * 5243 >> 19 & 0x0000007F0000007Fu;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000Fu;

    return tens | (twos - 10 * tens) << 8;
}

/* Writes all eight as text. */
static inline void put_digits(uint64_t spread, char *text)
{
    spread += 0x0101010101010101u * '0';
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    spread = __builtin_bswap64(spread);
#endif
    memcpy(text, &spread, sizeof spread);
}

#endif
