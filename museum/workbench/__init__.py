"""A student's System/360 routine, run against QAS's core: the work behind `qas asm`."""
