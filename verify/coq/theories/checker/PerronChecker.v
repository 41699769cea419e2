(** The checker for the kinds `genotypes` and `eigen`.

    The witness is a positive vector x, and y is x with 0 at the absent states. The top equilibrium has its
    mean fitness within the claim if T y >= lower * y and T x <= upper * x. *)

From CrowKimura Require Export Products.

(** A bound fails only if some row is proved to break it. Otherwise rounding is to blame, and it is [TooClose]. *)
Inductive verdict := Accepted | BadModel | BadVector | LowerBoundFails | UpperBoundFails | TooClose.

Definition surely_le (X Y : interval) := at_most (hi X) (lo Y).
Definition surely_lt (X Y : interval) := below (hi X) (lo Y).

Lemma surely_le_ok {x y X Y} : surely_le X Y = true -> x ∈ X -> y ∈ Y -> x <= y.
Proof. intros ?%at_most_le [] []. lra. Qed.

Definition check bits (T : system) (P : option product) (lower upper : number) vector (absent : list Z) :=
  match P with
  | None => BadModel
  | Some P =>
      let all test := every test 0 (last_state T) in
      let is_absent i := existsb (Z.eqb i) absent in
      let X := table (approximate bits) vector in
      let Y i := if is_absent i then integer 0 else X i in
      if all (fun i => is_pos (lo (X i))) && existsb (fun i => negb (is_absent i)) (states (last_state T)) then
        let TX := P X in
        let TY := match absent with [] => TX | _ => P Y end in
        let L := approximate bits lower in let U := approximate bits upper in
        if all (fun i => surely_le (mul bits L (Y i)) (TY i)) && all (fun i => surely_le (TX i) (mul bits U (X i)))
        then Accepted
        else if negb (all (fun i => negb (surely_lt (TY i) (mul bits L (Y i))))) then LowerBoundFails
        else if negb (all (fun i => negb (surely_lt (mul bits U (X i)) (TX i)))) then UpperBoundFails
        else TooClose
      else BadVector
  end.

Theorem check_sound bits T P (P_ok : whenever P (multiplies T)) lower upper vector absent :
  check bits T P lower upper vector absent = Accepted -> at_top_equilibrium T (within lower upper).
Proof.
  destruct P as [P|]; [destruct P_ok as [HT HP] | easy]. unfold check.
  set (X := table _ vector). set (Y i := if existsb (Z.eqb i) absent then integer 0 else X i).
  set (x := entry vector). set (y i := if existsb (Z.eqb i) absent then 0 else x i).
  assert (HX : forall i, x i ∈ X i) by (intros; unfold X; rewrite table_ok; apply approximate_ok).
  assert (HY : forall i, y i ∈ Y i) by (intros; unfold y, Y; destruct existsb; [apply (integer_ok 0) | easy]).
  destruct andb eqn:fits; [apply andb_prop in fits as [positive (k & Hk & present)%existsb_exists] | easy].
  destruct andb eqn:rows; [apply andb_prop in rows as [above under]; intros _ | now repeat destruct (negb _)].
  assert (pos : forall i, state T i -> 0 < x i).
  { intros i Hi. generalize (every_ok positive i Hi). destruct (HX i). case is_pos_spec; [lra | easy]. }
  apply (collatz_wielandt T _ y _ x HT).
  - assert (state T k) by (apply in_map_iff in Hk as (n & <- & ?%in_seq); unfold state; lia).
    exists k. unfold y. destruct existsb; [easy | auto].
  - intros i Hi. split; [unfold y; destruct (existsb (Z.eqb i) _); auto using Rle_refl, Rlt_le|].
    apply (surely_le_ok (every_ok above i Hi)); [apply mul_ok; [apply approximate_ok | apply HY]|].
    destruct absent; now apply HP.
  - intros i Hi. split; [auto|]. apply (surely_le_ok (every_ok under i Hi)); auto using mul_ok, approximate_ok.
Qed.
