(** Bounds on a number such as 1e-301029995653, whose power of ten is too long to be written out. *)

From CrowKimura Require Export Rationals.

Definition approximate (bits : bigZ) (n : number) : interval :=
  match n with
  | Literal d =>
      let (digits, shift) := scientific d in
      let finer := (bits + BigZ.of_Z (Z.log2 (Z.abs shift) + 8))%bigZ in
      match (require (1000 <? Z.abs shift)%Z in power finer (integer 10) shift) with
      | Some P => mul finer (integer digits) P
      | None => enclose bits n
      end
  | _ => enclose bits n
  end.

Lemma approximate_ok bits n : value n ∈ approximate bits n.
Proof.
  generalize (enclose_ok bits n). destruct n as [d|]; [|easy]. cbn [approximate value].
  destruct scientific as [digits shift]. destruct Z.ltb; [|easy]. set (finer := BigZ.add _ _).
  generalize (power_ok finer shift (integer_ok 10)). destruct power; [|easy].
  intros H _. exact (mul_ok _ _ _ _ _ (integer_ok _) H).
Qed.
