/* SuiteSparse's headers, wherever the system keeps them. */
#ifndef SPARSE_SUITE_H
#define SPARSE_SUITE_H

#if __has_include(<suitesparse/cholmod.h>)
#include <suitesparse/amd.h>
#include <suitesparse/cholmod.h>
#include <suitesparse/klu.h>
#else
#include <amd.h>
#include <cholmod.h>
#include <klu.h>
#endif

#endif
