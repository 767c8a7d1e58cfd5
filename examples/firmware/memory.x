/* QEMU's MPS2-AN385 board, of whose memory the images may use only this much. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 512K
  RAM : ORIGIN = 0x20000000, LENGTH = 64K
}
